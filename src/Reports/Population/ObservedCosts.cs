using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>The cost of replacing by age, straight from the Kaplan-Meier curve. Past the data, the hazard of the last few failures goes on.</summary>
internal sealed class ObservedCosts
{
    /// <summary>Past the age that this many lives reach, there is too little evidence to choose an age.</summary>
    private const int FewestAtRisk = 10;
    private const int TailFailures = 10;
    private const int Candidates = 200;
    private readonly KaplanMeier _curve;
    private readonly double _planned;
    private readonly double _failure;
    private readonly double[] _times;
    private readonly double[] _areas;
    private readonly double _tailHazard;

    /// <param name="curve">With at least one failure.</param>
    public ObservedCosts(KaplanMeier curve, double planned, double failure)
    {
        (_curve, _planned, _failure) = (curve, planned, failure);
        var steps = curve.Steps;
        _times = [.. steps.Select(step => step.Time)];
        _areas = new double[steps.Count];
        _areas[0] = _times[0];
        for (var k = 1; k < _areas.Length; k++)
            _areas[k] = _areas[k - 1] + (steps[k - 1].Survival * (_times[k] - _times[k - 1]));

        var before = steps.Count > TailFailures ? steps[^(TailFailures + 1)] : default;
        _tailHazard = (steps[^1].CumulativeHazard - before.CumulativeHazard) / (curve.LongestAge - before.Time);
    }

    public double RunToFailureRate => RateAt(double.PositiveInfinity);

    public double RateAt(double age)
    {
        var seen = Math.Min(age, _curve.LongestAge);
        var found = Array.BinarySearch(_times, seen);
        var k = found >= 0 ? found : ~found - 1;
        var survival = k < 0 ? 1 : _curve.Steps[k].Survival;
        var runtime = k < 0 ? seen : _areas[k] + (survival * (seen - _times[k]));
        var outlasting = survival * Math.Exp(-_tailHazard * (age - seen));
        return (_failure - ((_failure - _planned) * outlasting)) / (runtime + ((survival - outlasting) / _tailHazard));
    }

    /// <summary>Searches even ages rather than the instants before each failure, where the sample flatters the cost.</summary>
    public double? BestAge()
    {
        var best = Enumerable.Range(1, Candidates).Select(i => (double?)(_curve.LongestAge * i / Candidates))
            .Where(age => _curve.AtRisk(age!.Value) >= FewestAtRisk).MinBy(age => RateAt(age!.Value));
        return best is { } found && RateAt(found) < RunToFailureRate ? best : null;
    }
}
