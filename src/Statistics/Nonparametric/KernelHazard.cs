using Survival.Statistics.Nonparametric;

namespace Survival.Statistics;

/// <summary>The smoothed hazard at one age.</summary>
/// <param name="Time">The age.</param>
/// <param name="Hazard">Failures per unit of age among the lives at risk.</param>
/// <param name="Bandwidth">How far to each side the failures were gathered from.</param>
public readonly record struct HazardPoint(double Time, double Hazard, double Bandwidth);

/// <summary>The hazard estimated without a model, by Müller and Wang's smoothing of the Nelson-Aalen jumps, as by R's <c>muhaz</c>.</summary>
public static class KernelHazard
{
    private const int Points = 101;

    /// <summary>The estimate stops where only this many lives are left.</summary>
    private const int LastLives = 10;

    /// <summary>The hazard at 101 even ages from 0 to the tenth-largest time. It is empty without a failure, or with fewer than ten lives.</summary>
    /// <param name="curve">The lives' Kaplan-Meier estimate.</param>
    /// <param name="bandwidth">One bandwidth for all ages. By default each age gets the one with the least estimated squared error.</param>
    /// <exception cref="ArgumentOutOfRangeException">The bandwidth is not positive and finite.</exception>
    public static IReadOnlyList<HazardPoint> Smooth(KaplanMeier curve, double? bandwidth = null)
    {
        ArgumentNullException.ThrowIfNull(curve);
        if (bandwidth is not (null or (> 0 and < double.PositiveInfinity)))
            throw new ArgumentOutOfRangeException(nameof(bandwidth), bandwidth, "A bandwidth must be finite and above 0.");
        if (curve.Events == 0 || curve.Count < LastLives || curve.Sets.Exits[^LastLives] == 0)
            return [];

        var smoother = new JumpSmoother(curve.Sets, end: curve.Sets.Exits[^LastLives]);
        var local = bandwidth is null ? new LocalBandwidths(smoother, curve.Sets) : null;
        return [.. Enumerable.Range(0, Points).Select(point =>
        {
            var age = smoother.End * ((double)point / (Points - 1));
            var width = bandwidth ?? local!.At(age);
            return new HazardPoint(age, smoother.At(age, width), width);
        })];
    }
}
