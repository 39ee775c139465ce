namespace Survival.Statistics.Nonparametric;

/// <summary>Chooses at each age the bandwidth with the least bias² + variance, both judged from a pilot estimate, and smooths the choices.</summary>
internal sealed class LocalBandwidths
{
    private const int Ages = 51;
    private const int Candidates = 25;
    private const int PilotSteps = 1000;
    private const int QuadratureSteps = 100;
    private readonly double _end;
    private readonly double _pilotBandwidth;
    private readonly double[] _pilot;

    /// <summary>n·L(x), where L(x) = 1 − (failures up to x)/(n + 1).</summary>
    private readonly double[] _unfailed;
    private readonly double[] _chosen;

    public LocalBandwidths(JumpSmoother smoother, RiskSets sets)
    {
        _end = smoother.End;
        _pilotBandwidth = _end / (8 * Math.Pow(sets.TotalEvents, 0.2));

        // The pilot is tabulated, so that the search costs the same however many lives there are.
        (_pilot, _unfailed) = (new double[PilotSteps + 1], new double[PilotSteps + 1]);
        for (int step = 0, k = 0, failures = 0; step <= PilotSteps; step++)
        {
            var age = _end * ((double)step / PilotSteps);
            for (; k < sets.TimeCount && smoother.Times[k] <= age; k++)
                failures += sets.Events[k];
            _pilot[step] = smoother.At(age, _pilotBandwidth) * _end;
            _unfailed[step] = sets.Count * (1 - (failures / (sets.Count + 1.0)));
        }

        double[] candidates = [.. Enumerable.Range(0, Candidates).Select(i => _pilotBandwidth * (0.2 + (19.8 * i / (Candidates - 1))))];
        _chosen = [.. Enumerable.Range(0, Ages).Select(i => Choose(Age(i), candidates, sets.Time(0)))];
    }

    public double At(double age)
    {
        var width = 5 * _pilotBandwidth;
        var kernel = BoundaryKernel.At(age, width, _end);
        double sum = 0, weights = 0;
        for (var i = 0; i < Ages; i++)
        {
            var u = (age - Age(i)) / width;
            var weight = Math.Abs(u) <= 1 ? kernel.Weight(u) : 0;
            sum += weight * _chosen[i];
            weights += weight;
        }

        // A boundary kernel has negative weights, which could carry the average to 0 or below.
        return Math.Max(sum / weights, _chosen.Min());
    }

    private double Age(int i) => _end * ((double)i / (Ages - 1));

    /// <summary>
    /// Where the pilot is 0 among the failures, a narrow window has no error only because it has no evidence, so the widest is taken, as in muhaz.
    /// Well before the first failure it is not: that would draw a hazard over a stretch that every life survived.
    /// </summary>
    private double Choose(double age, double[] candidates, double firstFailure) =>
        _pilot[StepAt(age)] > 0 || age + _pilotBandwidth < firstFailure
            ? candidates.MinBy(bandwidth => SquaredError(age, bandwidth))
            : candidates[^1];

    /// <summary>With time in units of the whole range.</summary>
    private double SquaredError(double age, double bandwidth)
    {
        var kernel = BoundaryKernel.At(age, bandwidth, _end);
        var (from, to) = kernel.Support;
        var du = (to - from) / QuadratureSteps;
        double mean = 0, variance = 0;
        for (var i = 0; i < QuadratureSteps; i++)
        {
            var u = from + ((i + 0.5) * du);
            var (weight, step) = (kernel.Weight(u), StepAt(age - (bandwidth * u)));
            mean += weight * _pilot[step] * du;
            variance += weight * weight * _pilot[step] / _unfailed[step] * du;
        }

        var bias = mean - _pilot[StepAt(age)];
        return (bias * bias) + (variance * _end / bandwidth);
    }

    private int StepAt(double age) => (int)Math.Round(Math.Clamp(age / _end, 0, 1) * PilotSteps);
}
