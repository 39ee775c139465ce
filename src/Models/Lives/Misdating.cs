using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.Models.Lives;

/// <summary>
/// Finds readings that a device dated decades early, as a GPS receiver does when its 10-bit week number rolls over. They are judged against
/// the asset's whole history and not on arrival, so that it does not matter which reading came first.
/// </summary>
internal static class Misdating
{
    /// <summary>A silence this long makes what came before it suspect.</summary>
    public const long LongGap = 5 * 365 * TimeSpan.TicksPerDay;

    // A little under 1,024 weeks, so that the very latest reading is caught too.
    private const long Rollover = 1000 * 7 * TimeSpan.TicksPerDay;

    /// <summary>How many of the first snapshots to set aside.</summary>
    public static int LeadingSnapshots(IReadOnlyList<Snapshot> snapshots)
    {
        for (var count = snapshots.Count - 1; count > 0; count--)
        {
            var before = snapshots[count - 1].LastTime;
            if (snapshots[count].FirstTime - before >= LongGap && snapshots[^1].LastTime - before >= Rollover)
                return count;
        }

        return 0;
    }

    public static Finding Describe(Snapshot misdated, Snapshot firstTrusted)
    {
        var readings = 0L;
        foreach (var summary in misdated.Summaries)
            readings = Math.Max(readings, summary.Count);
        var reason = $"A reading dated {Words.Time(Ticks.ToTime(misdated.FirstTime))} lies years before the asset's others, which start at "
            + $"{Words.Time(Ticks.ToTime(firstTrusted.FirstTime))}. It was set aside. Check the device's clock: "
            + "a GPS week rollover puts it 1,024 weeks early.";
        return new Finding(misdated.FirstTime, "", FindingKind.Misdated, reason, readings);
    }
}
