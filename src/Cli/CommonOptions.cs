using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Survival.Cli;

/// <summary>Flags that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static readonly Option<bool> Json = new("--json") { Description = "Print one JSON document and nothing else." };

    public static readonly Option<string> Component = new("--component") { Description = "Only this component." };

    public static readonly Option<string> Asset = new("--asset") { Description = "Only this asset." };

    public static readonly Option<string> Fleet =
        new("--fleet") { Description = "The fleet file. It is stored for later commands.", HelpName = "file" };

    public static readonly Option<string> Html =
        new("--html") { Description = "Also write a self-contained report to this file.", HelpName = "file" };

    public static readonly Option<int> Seed = new("--seed") { Description = "The same seed gives the same result.", DefaultValueFactory = _ => 1 };

    public static readonly Option<DateTimeOffset?> AsOf = new("--as-of")
    {
        Description = "Take this time as now, such as 2026-03-01 or 2026-03-01T08:00:00Z. [default: the latest time in the data]",
        HelpName = "time",
        CustomParser = ParseTime,
    };

    public static readonly Option<int?> Limit = new("--limit")
    {
        Description = "List at most this many; 0 for all. [default: 50 in a terminal, else all]",
        Validators = { result => RefuseIf(result.Tokens is [{ Value: ['-', ..] }], result, "--limit cannot be negative.") },
    };

    /// <summary>How many rows to list. A program that reads the output gets all of them unless it asks for fewer.</summary>
    public static int RowLimit(ParseResult parsed) => parsed.GetValue(Limit) switch
    {
        null => parsed.GetValue(Json) || Console.IsOutputRedirected ? int.MaxValue : 50,
        0 => int.MaxValue,
        { } limit => limit,
    };

    /// <summary>A flag whose values are an enum's words, as JSON spells them.</summary>
    public static Option<TEnum?> Choice<TEnum>(string name, string description)
        where TEnum : struct, Enum
    {
        var words = Enum.GetValues<TEnum>().Select(Core.Words.Of).ToList();
        return new Option<TEnum?>(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            CustomParser = result =>
            {
                var value = Core.Words.Parse<TEnum>(result.Tokens[0].Value);
                RefuseIf(value is null, result, $"{name} must be one of {string.Join(", ", words)}, not '{result.Tokens[0].Value}'.");
                return value;
            },
        };
    }

    private static DateTimeOffset? ParseTime(ArgumentResult result)
    {
        string[] formats =
            ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];
        var text = result.Tokens[0].Value;
        var isTime = DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        RefuseIf(!isTime, result, $"'{text}' is not a time. Write --as-of as 2026-03-01 or 2026-03-01T08:00:00Z.");
        return isTime ? time.ToUniversalTime() : null;
    }

    private static void RefuseIf(bool isWrong, SymbolResult result, string message)
    {
        if (isWrong)
            result.AddError(message);
    }
}
