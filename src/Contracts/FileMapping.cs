namespace Survival.Contracts;

/// <summary>How the columns and words of a user's file become records.</summary>
public sealed record FileMapping
{
    /// <summary>The file's column for each field, such as <c>asset</c> to <c>machineID</c>.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>A value for each field that the file lacks.</summary>
    public IReadOnlyDictionary<string, string> Set { get; init; } = new Dictionary<string, string>();

    /// <summary>The action that each of the file's own words stands for, or <c>ignore</c>.</summary>
    public IReadOnlyDictionary<string, string> Actions { get; init; } = new Dictionary<string, string>();

    /// <summary><c>dmy</c> or <c>mdy</c>, where the dates alone do not show it.</summary>
    public string? DateOrder { get; init; }

    /// <summary><c>point</c> or <c>comma</c>, where the numbers alone do not show it.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The name of the text encoding, for a file that is not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>The worksheet to read from a workbook.</summary>
    public string? Sheet { get; init; }
}
