using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Ingest.Cells;
using Survival.Ingest.Feeds;

namespace Survival.Pipeline.Feeds;

/// <summary>What every feed has, polled or subscribed to.</summary>
internal sealed class FeedSettings
{
    public static readonly string[] Keys = ["Url", "Format", "AssetField", "TimeZone"];

    private readonly string? _timeZone;
    private FleetSettings? _stored;
    private FleetSettings? _zoned;

    public FeedSettings(Settings settings)
    {
        Name = settings.Name;
        if (Name.Length > 64 || !Name.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.'))
            throw new InputException($"The feed {Spelling.Quote(Name)} needs a name of up to 64 letters, digits, hyphens and underscores.");
        Url = settings.Address("Url", "https", "http", "mqtts", "mqtt")
            ?? throw settings.Wrong("Url", "is missing. Give the address of the vendor's API, or of an MQTT broker.");
        Format = FeedFormats.Find(settings["Format"] ?? "json") ?? throw settings.Wrong("Format", "must be iso15143, rfms, traccar or json.");
        if (settings["AssetField"] is { } given)
        {
            var fields = Format == FeedFormat.Json
                ? throw settings.Wrong("AssetField", "needs a vendor's Format.")
                : FeedDecoder.FormatOf(Format).AssetFields;
            var field = Spelling.Match(given, fields) ?? throw settings.Wrong("AssetField", $"must be one of {string.Join(", ", fields)}.");
            Mapping = new FileMapping { Map = new Dictionary<string, string> { ["asset"] = field } };
        }

        if (settings["TimeZone"] is { } zone)
            _timeZone = LocalTimes.Find(zone)?.Id ?? throw settings.Wrong("TimeZone", "must be an IANA name such as Europe/Berlin, or UTC.");
    }

    public string Name { get; }

    public Uri Url { get; }

    public FeedFormat Format { get; }

    public FileMapping Mapping { get; } = new();

    /// <summary>The name of its lock and of its cursor. Configuration ignores case, so this does too.</summary>
    public string Key => $"feed-{Name.ToLowerInvariant()}";

    public RecordBatch NewBatch() => new() { Source = $"feed {Name}" };

    /// <summary>The fleet file in this feed's time zone. It stays one object while the stored one does, so that decoders keep their caches.</summary>
    public FleetSettings Zoned(FleetSettings stored)
    {
        if (!ReferenceEquals(stored, _stored))
            (_stored, _zoned) = (stored, _timeZone is null ? stored : stored with { TimeZone = _timeZone });
        return _zoned!;
    }
}
