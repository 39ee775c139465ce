namespace Survival.Core.Records;

internal enum RecordKind
{
    Telemetry,
    Maintenance,
    Assets,
}

/// <summary>How much of a record was set aside.</summary>
internal enum RejectionScope
{
    /// <summary>All of it.</summary>
    Record,

    /// <summary>One value; the rest of the reading counts.</summary>
    Value,
}

/// <summary>Something that was not applied, kept with the reason.</summary>
/// <param name="File">The file, route or topic partition that it came from.</param>
/// <param name="Line">Its line, its place in a JSON array, or its offset in a partition.</param>
/// <param name="Reason">What is wrong and what to do.</param>
internal sealed record Rejection(RecordKind Kind, string? File, long? Line, string Reason)
{
    public RejectionScope Scope { get; init; }

    public string? Asset { get; init; }

    /// <summary>The record's text, so that it can be mended and sent again.</summary>
    public string? Record { get; init; }
}
