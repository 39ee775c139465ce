namespace Survival.Models.Neural;

/// <summary>
/// The remaining-life curve that a network's energies describe. Past the horizon the hazard rate stays what it was in the last stretch.
/// </summary>
internal sealed class EnergyCurve
{
    private const int Last = Quadrature.Knots - 1;

    private readonly float[] _densities = new float[Quadrature.Energies];

    // The mass beyond each knot.
    private readonly double[] _beyond = new double[Quadrature.Knots];
    private readonly double _horizon, _origin, _tailRate;

    /// <param name="origin">Where the present lies on the energies' time axis: 0 for remaining life, the age for total life.</param>
    public EnergyCurve(ReadOnlySpan<float> energies, double horizon, double origin)
    {
        Quadrature.Densities(energies, _densities);
        _beyond[Last] = _densities[Quadrature.Knots];
        for (var q = Last - 1; q >= 0; q--)
            _beyond[q] = _beyond[q + 1] + (Gap(q) * (_densities[q] + (double)_densities[q + 1]) / 2);
        _tailRate = Math.Max(Math.Log(_beyond[Last - 1] / _beyond[Last]) / Gap(Last - 1), 1e-12);
        (_horizon, _origin) = (horizon, origin / horizon);
    }

    /// <summary>−log of the chance of lasting this many more clock units.</summary>
    public double CumulativeHazard(double time) => Math.Max(0, LogBeyond(_origin) - LogBeyond(_origin + (time / _horizon)));

    public double Survival(double time) => Math.Exp(-CumulativeHazard(time));

    /// <summary>
    /// The mean hazard rate ahead, with time t counting e^(−t/τ). With m = E[e^(−T/τ)] it is m / (τ(1 − m)). It draws on the whole curve, so
    /// it still ranks lives whose chance of failing at once is too small to learn.
    /// </summary>
    public double MeanHazard(double lookAhead)
    {
        var (tau, left, discounted) = (lookAhead / _horizon, Math.Exp(LogBeyond(_origin)), 0.0);
        if (_origin >= 1)
            return _tailRate / _horizon;
        var (from, mass) = (_origin, left);
        for (var q = Quadrature.Locate(_origin).Knot + 1; q <= Last; q++)
        {
            discounted += Math.Max(0, mass - _beyond[q]) * Math.Exp((_origin - ((from + Quadrature.Times[q]) / 2)) / tau);
            (from, mass) = (Quadrature.Times[q], _beyond[q]);
        }

        discounted += mass * Math.Exp((_origin - 1) / tau) * _tailRate / (_tailRate + (1 / tau));
        return discounted / (lookAhead * Math.Max(left - discounted, 1e-9 * left));
    }

    /// <summary>The clock units within which this share of such lives fail.</summary>
    public double Quantile(double share)
    {
        var logLeft = LogBeyond(_origin) + Math.Log(1 - share);
        var left = Math.Exp(logLeft);
        if (left <= _beyond[Last])
            return Math.Max(0, 1 + ((Math.Log(_beyond[Last]) - logLeft) / _tailRate) - _origin) * _horizon;

        var q = 0;
        while (_beyond[q + 1] >= left)
            q++;

        // Back from the next knot by s, the mass gained is density · s + slope · s²/2.
        var (density, slope, mass) = ((double)_densities[q + 1], (_densities[q] - (double)_densities[q + 1]) / Gap(q), left - _beyond[q + 1]);
        var back = 2 * mass / (density + Math.Sqrt(Math.Max(0, (density * density) + (2 * slope * mass))));
        return Math.Max(0, Quadrature.Times[q + 1] - back - _origin) * _horizon;
    }

    private static double Gap(int knot) => Quadrature.Times[knot + 1] - Quadrature.Times[knot];

    private double LogBeyond(double time)
    {
        if (time >= 1)
            return Math.Log(_beyond[Last]) - (_tailRate * (time - 1));
        var (q, share) = Quadrature.Locate(time);
        var density = ((1 - share) * _densities[q]) + (share * _densities[q + 1]);
        return Math.Log(_beyond[q + 1] + ((1 - share) * Gap(q) * (density + _densities[q + 1]) / 2));
    }
}
