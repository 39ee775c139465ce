using Survival.Contracts;

namespace Survival.HazardScorer;

/// <summary>When an asset that sends nothing more counts as silent.</summary>
internal static class Silence
{
    private const int MissedTurns = 3;

    /// <param name="lastReading">UTC ticks, or 0 for an asset without telemetry, which is never silent.</param>
    /// <param name="longGap">The longest that it has lately gone between snapshots. A bus read once a month is not silent after a week.</param>
    public static long? After(long lastReading, TimeSpan longGap, FleetSettings fleet)
    {
        var usualWait = Math.Max(MissedTurns * Math.Max(fleet.Period.Ticks, longGap.Ticks), TimeSpan.TicksPerHour);
        return lastReading == 0 ? null : lastReading + (fleet.SilentAfter?.Ticks ?? usualWait);
    }
}
