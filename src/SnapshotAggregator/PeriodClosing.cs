using Survival.Core;

namespace Survival.SnapshotAggregator;

/// <summary>
/// When an asset's latest period closes by itself. A later reading or the end of an import closes it at once, and a further reading in
/// it opens it again.
/// </summary>
internal static class PeriodClosing
{
    /// <summary>An asset that is sending a backlog is not done with a period merely because that period is over.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromMinutes(5);

    /// <returns>UTC ticks.</returns>
    public static long ClosesAt(long latestPeriod, TimeSpan period, DateTimeOffset lastArrival) =>
        Math.Max(Ticks.StartOf(latestPeriod + 1, period), (lastArrival + Quiet).UtcTicks);
}
