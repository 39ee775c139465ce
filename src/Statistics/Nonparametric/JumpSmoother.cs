namespace Survival.Statistics.Nonparametric;

/// <summary>h(z) = max(0, Σ K((z − t)/b) · jump / b) over the Nelson-Aalen jumps.</summary>
internal sealed class JumpSmoother(RiskSets sets, double end)
{
    private readonly double[] _jumps = [.. sets.Events.Select((events, k) => (double)events / sets.AtRisk(k))];

    public double[] Times { get; } = Array.ConvertAll(sets.Starts, position => sets.Exits[position]);

    public double End => end;

    public double At(double age, double bandwidth)
    {
        var kernel = BoundaryKernel.At(age, bandwidth, end);
        var (first, last) = (kernel.Mirrored ? age - bandwidth : Math.Max(0, age - bandwidth), kernel.Mirrored ? end : age + bandwidth);
        var sum = 0.0;
        for (var k = RiskSets.CountBelow(Times, first); k < Times.Length && Times[k] <= last; k++)
            sum += kernel.Weight((age - Times[k]) / bandwidth) * _jumps[k];
        return Math.Max(0, sum / bandwidth);
    }
}

/// <summary>
/// K(u) = 12(1 + u)/(1 + q)⁴ · (u(1 − 2q) + (3q² − 2q + 1)/2) on [−1, q]. With q = 1 it is Epanechnikov's kernel; within a bandwidth
/// of an edge, q shrinks so that no weight falls outside, and at the far edge the kernel is mirrored.
/// </summary>
internal readonly struct BoundaryKernel(double q, bool mirrored)
{
    private readonly double _slope = 12 * (1 - (2 * q)) / Math.Pow(1 + q, 4);
    private readonly double _level = 6 * ((3 * q * q) - (2 * q) + 1) / Math.Pow(1 + q, 4);

    public bool Mirrored => mirrored;

    public (double From, double To) Support => mirrored ? (-q, 1) : (-1, q);

    public static BoundaryKernel At(double age, double bandwidth, double end) =>
        age < bandwidth ? new(age / bandwidth, false) : age > end - bandwidth ? new((end - age) / bandwidth, true) : new(1, false);

    /// <summary>The weight at a point of the support.</summary>
    public double Weight(double u)
    {
        var v = mirrored ? -u : u;
        return (1 + v) * ((v * _slope) + _level);
    }
}
