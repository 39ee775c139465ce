using Survival.Core.Snapshots;

namespace Survival.Models.Lives;

/// <summary>Reads a clock between the points, in time order, at which it is known.</summary>
internal static class ClockTrack
{
    /// <summary>Straight between two points, and level beyond the ends.</summary>
    public static double At(IReadOnlyList<Point> track, long time)
    {
        var (before, after) = Around(track, time);
        return before.Time == after.Time
            ? after.Value
            : double.Lerp(before.Value, after.Value, (double)(time - before.Time) / (after.Time - before.Time));
    }

    public static (Point Before, Point After) Around(IReadOnlyList<Point> track, long time)
    {
        for (var i = 0; i < track.Count; i++)
        {
            if (track[i].Time >= time)
                return (track[i].Time == time ? track[i] : track[Math.Max(0, i - 1)], track[i]);
        }

        return (track[^1], track[^1]);
    }
}
