using System.Runtime.InteropServices;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Survey;

/// <summary>Watches records go by, and keeps enough of them to draft a fleet file or judge the data's quality.</summary>
internal sealed class DataSurvey
{
    private const int MostAssetsSampled = 200;
    private const int MostSeries = 10_000;
    private const int MostNames = 5 * Limits.SignalsPerAsset;
    private readonly Dictionary<string, (long First, long Last, bool IsSampled)> _assets = [];
    private int _seriesCount;

    public long Readings { get; private set; }

    public OrderedDictionary<string, SignalSurvey> Signals { get; } = [];

    public HashSet<string> EventCodes { get; } = [];

    /// <summary>Without repeats and voids.</summary>
    public HashSet<WorkOrder> WorkOrders { get; } = [];

    public Dictionary<string, AssetRecord> Listed { get; } = [];

    /// <summary>The assets that have telemetry.</summary>
    public IReadOnlyCollection<string> Reporting => _assets.Keys;

    public (DateTimeOffset From, DateTimeOffset To)? Span => _assets.Count == 0
        ? null
        : (Ticks.ToTime(_assets.Values.Min(asset => asset.First)), Ticks.ToTime(_assets.Values.Max(asset => asset.Last)));

    /// <summary>The usual time between the readings of the signal that is read most often.</summary>
    public TimeSpan? Gap =>
        Median(Signals.Values.MaxBy(signal => signal.Count)?.ByAsset.Values.Select(series => series.Gap).OfType<double>() ?? []) is { } ticks
        ? TimeSpan.FromTicks((long)ticks)
        : null;

    public static double? Median(IEnumerable<double> values) => values.Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : null;

    /// <summary>Whether the asset was sending telemetry around this time.</summary>
    public bool Covers(string asset, DateTimeOffset time, TimeSpan slack) =>
        _assets.TryGetValue(asset, out var seen) && time.UtcTicks >= seen.First && time.UtcTicks <= seen.Last + slack.Ticks;

    public RecordBatch Add(RecordBatch batch)
    {
        foreach (var (asset, _) in batch.Assets)
            Listed[asset.Asset] = asset;
        WorkOrders.UnionWith(batch.WorkOrders.Select(order => order.Record).Where(order => order.Action != MaintenanceAction.Void));
        for (var i = 0; i < batch.Readings.Count; i++)
            Add(batch.Readings[i]);
        return batch;
    }

    private void Add(ReadingView reading)
    {
        Readings++;
        ref var asset = ref CollectionsMarshal.GetValueRefOrAddDefault(_assets, reading.Asset, out var known);
        asset = known
            ? (Math.Min(asset.First, reading.Time), Math.Max(asset.Last, reading.Time), asset.IsSampled)
            : (reading.Time, reading.Time, _assets.Count <= MostAssetsSampled);
        foreach (var (name, value, isEvent) in reading.Measurements)
        {
            if (isEvent)
            {
                if (EventCodes.Count < MostNames)
                    EventCodes.Add(name);
            }
            else if (Signal(name) is { } signal)
            {
                signal.Add(value);

                // A signal that only later assets have is sampled on those.
                if (double.IsFinite(value) && (asset.IsSampled || signal.ByAsset.Count < MostAssetsSampled / 10))
                    Series(signal, reading.Asset)?.Add(reading.Time, value);
            }
        }
    }

    private SignalSurvey? Signal(string name) =>
        Signals.TryGetValue(name, out var signal) ? signal : Signals.Count < MostNames ? Signals[name] = new SignalSurvey(name) : null;

    private SeriesSample? Series(SignalSurvey signal, string asset) =>
        signal.ByAsset.TryGetValue(asset, out var series) ? series
        : signal.ByAsset.Count == 0 || (_seriesCount = Math.Min(_seriesCount + 1, MostSeries)) < MostSeries
            ? signal.ByAsset[asset] = new SeriesSample()
        : null;
}
