namespace Survival.Contracts;

/// <summary>The contents of a fleet file.</summary>
public sealed record FleetSettings
{
    /// <summary>The length of a snapshot, from one minute to thirty days.</summary>
    public TimeSpan Period { get; init; } = TimeSpan.FromDays(1);

    /// <summary>The IANA zone of times that are written without one.</summary>
    public string TimeZone { get; init; } = "UTC";

    /// <summary>
    /// How long without a reading makes an asset silent. By default, three periods or three of its longer gaps, and at least an hour.
    /// </summary>
    public TimeSpan? SilentAfter { get; init; }

    /// <summary>Settings by signal name. A signal that is not listed is a gauge.</summary>
    public IReadOnlyDictionary<string, SignalSettings> Signals { get; init; } = new Dictionary<string, SignalSettings>();

    /// <summary>Settings by component name.</summary>
    public IReadOnlyDictionary<string, ComponentSettings> Components { get; init; } = new Dictionary<string, ComponentSettings>();

    /// <summary>How to read the user's own files, by kind of record: <c>telemetry</c>, <c>maintenance</c> or <c>assets</c>.</summary>
    public IReadOnlyDictionary<string, FileMapping> Mappings { get; init; } = new Dictionary<string, FileMapping>();
}
