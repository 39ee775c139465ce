using Survival.Contracts;

namespace Survival.Models;

/// <summary>
/// The chance of lasting a further time. It starts at 1, runs through its points with a constant hazard between each two, and keeps the
/// last such hazard beyond them.
/// </summary>
/// <param name="Times">Ascending from above 0.</param>
/// <param name="Survivals">At those times; they never rise.</param>
internal sealed record SurvivalCurve(double[] Times, double[] Survivals)
{
    // A percentile further out than this many times the last point would be a guess.
    private const double Reach = 20;

    public double At(double time) => Math.Exp(-HazardUntil(time));

    /// <summary>The time by which a share of lives has failed, or null where the curve does not tell it.</summary>
    /// <param name="elapsed">Time already survived; the answer counts from then.</param>
    public double? Quantile(double share, double elapsed = 0)
    {
        var wanted = HazardUntil(elapsed) - Math.Log(1 - share);
        var point = 0;
        while (point < Times.Length - 1 && HazardAt(point) < wanted)
            point++;
        var time = Times[point] + ((wanted - HazardAt(point)) / RateBefore(point)) - elapsed;
        return double.IsFinite(time) && time <= Reach * Times[^1] ? Math.Max(0, time) : null;
    }

    public RemainingLife Percentiles(double elapsed = 0) => new(Quantile(0.1, elapsed), Quantile(0.5, elapsed), Quantile(0.9, elapsed));

    private double HazardUntil(double time)
    {
        if (time <= 0)
            return 0;
        var found = Array.BinarySearch(Times, time);
        var point = Math.Min(found >= 0 ? found : ~found, Times.Length - 1);
        return HazardAt(point) + ((time - Times[point]) * RateBefore(point));
    }

    private double HazardAt(int point) => point < 0 ? 0 : -Math.Log(Math.Max(Survivals[point], 1e-300));

    private double RateBefore(int point) =>
        (HazardAt(point) - HazardAt(point - 1)) / Math.Max(Times[point] - (point > 0 ? Times[point - 1] : 0), 1e-300);
}
