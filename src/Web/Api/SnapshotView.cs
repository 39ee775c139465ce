using Survival.Core;
using Survival.Core.Snapshots;

namespace Survival.Web.Api;

internal sealed record TimedValue(DateTimeOffset Time, double Value);

/// <param name="BinCounts">One more than there are edges, or none.</param>
internal sealed record SignalView(
    long Count, double Mean, double Spread, double Minimum, double Maximum, TimedValue First, TimedValue Last, double[] BinEdges, int[] BinCounts);

/// <summary>A snapshot as JSON.</summary>
internal sealed record SnapshotView(
    DateTimeOffset Start, DateTimeOffset End, long Revision, IReadOnlyDictionary<string, SignalView> Signals, IReadOnlyDictionary<string,
        long> Events)
{
    public static SnapshotView Of(Snapshot snapshot, TimeSpan period)
    {
        var (start, summaries) = (Ticks.ToTime(Ticks.StartOf(snapshot.Period, period)), snapshot.Summaries.ToArray());
        return new SnapshotView(
            start, start + period, snapshot.Revision,
            summaries.Where(summary => !summary.IsEvent).ToDictionary(signal => signal.Name, View),
            summaries.Where(summary => summary.IsEvent).ToDictionary(code => code.Name, code => (long)code.Sum));
    }

    private static SignalView View(SignalSummary signal) => new(
        signal.Count, signal.Mean, signal.Spread, signal.Minimum.Value, signal.Maximum.Value, View(signal.First), View(signal.Last),
        signal.BinEdges.ToArray(), signal.BinCounts.ToArray());

    private static TimedValue View(Point point) => new(Ticks.ToTime(point.Time), point.Value);
}
