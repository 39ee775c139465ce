using Survival.Statistics.Nonparametric;

namespace Survival.Statistics;

/// <summary>The Kaplan-Meier and Nelson-Aalen estimates at one failure time. Once survival is 0, its error and limits are NaN.</summary>
/// <param name="Time">The age.</param>
/// <param name="AtRisk">The lives at risk just before it.</param>
/// <param name="Events">The failures at it.</param>
/// <param name="Survival">The share that outlast it.</param>
/// <param name="StdErr">Greenwood's standard error of survival.</param>
/// <param name="Lower">The lower 95% limit, on the log scale.</param>
/// <param name="Upper">The upper 95% limit, on the log scale and at most 1.</param>
/// <param name="CumulativeHazard">The Nelson-Aalen estimate.</param>
/// <param name="CumulativeHazardStdErr">Aalen's standard error of that.</param>
public readonly record struct KaplanMeierStep(
    double Time, int AtRisk, int Events, double Survival, double StdErr, double Lower, double Upper,
    double CumulativeHazard, double CumulativeHazardStdErr);

/// <summary>Survival estimated without a model, as by R's <c>survfit</c>. A failure within an interval counts at the interval's middle.</summary>
public sealed class KaplanMeier
{
    /// <summary>R's allowance for a curve that should be exactly at a quantile.</summary>
    private const double Tolerance = 1.4901161193847656e-8;
    private readonly KaplanMeierStep[] _steps;

    private KaplanMeier(ReadOnlySpan<Lifetime> lives)
    {
        Sets = new RiskSets(lives);
        SetAside = lives.Length - Sets.Count;
        _steps = new KaplanMeierStep[Sets.TimeCount];
        double survival = 1, greenwood = 0, hazard = 0, aalen = 0;
        for (var k = 0; k < _steps.Length; k++)
        {
            double atRisk = Sets.AtRisk(k), events = Sets.Events[k];
            survival *= (atRisk - events) / atRisk;
            greenwood += events / (atRisk * (atRisk - events));
            hazard += events / atRisk;
            aalen += events / (atRisk * atRisk);
            var logError = survival > 0 ? Math.Sqrt(greenwood) : double.NaN;
            var factor = Math.Exp(Estimate.Z95 * logError);
            _steps[k] = new KaplanMeierStep(
                Sets.Time(k), (int)atRisk, (int)events, survival, survival * logError, survival / factor, Math.Min(1, survival * factor),
                hazard, Math.Sqrt(aalen));
            if (atRisk == events && Sets.Time(k) < LongestAge)
                RestartAge = Sets.Time(k);
        }
    }

    /// <summary>One step for each failure time, in order of age.</summary>
    public IReadOnlyList<KaplanMeierStep> Steps => _steps.AsReadOnly();

    /// <summary>The lives that were used.</summary>
    public int Count => Sets.Count;

    /// <summary>The failures among them.</summary>
    public int Events => Sets.TotalEvents;

    /// <summary>The lives that were never at risk.</summary>
    public int SetAside { get; }

    /// <summary>The age at which the last life left, where the curve ends.</summary>
    public double LongestAge => Count > 0 ? Sets.Exits[^1] : 0;

    /// <summary>
    /// Under late entry, all of a small early risk set can fail and take the curve to 0 although others enter later.
    /// This is the last age at which that happened, or null. <see cref="Fit"/> from this age gives a curve that means something.
    /// </summary>
    public double? RestartAge { get; }

    /// <summary>The median life.</summary>
    public Estimate Median => Quantile(0.5);

    internal RiskSets Sets { get; }

    /// <summary>Estimates survival.</summary>
    /// <param name="lives">The lives, in any order.</param>
    /// <param name="fromAge">Above 0, the curve is that of the lives that outlast this age.</param>
    public static KaplanMeier Fit(IEnumerable<Lifetime> lives, double fromAge = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(fromAge, 0);
        return new KaplanMeier(Lifetime.Span(fromAge == 0
            ? lives
            : lives.Where(life => life.Exit > fromAge).Select(life => Lifetime.Of(life.Exit, life.HasFailed, Math.Max(life.Entry, fromAge)))));
    }

    /// <summary>The share that outlast an age. Past <see cref="LongestAge"/> it is NaN, unless the curve has reached 0.</summary>
    public Estimate Survival(double age)
    {
        var passed = RiskSets.CountBelow(Sets.Exits, Math.BitIncrement(age));
        var found = Array.BinarySearch(Sets.Starts, passed);
        var steps = found >= 0 ? found : ~found;
        var last = steps == 0 ? new KaplanMeierStep { Survival = 1, Lower = 1, Upper = 1 } : _steps[steps - 1];
        return age <= LongestAge || last.Survival == 0
            ? new Estimate(last.Survival, last.StdErr, last.Lower, last.Upper)
            : new Estimate(double.NaN, double.NaN, double.NaN, double.NaN);
    }

    /// <summary>The lives at risk just before an age.</summary>
    public int AtRisk(double age) => Sets.AtRiskAtAge(age);

    /// <summary>
    /// The age by which a share has failed, with the ages at which the curve's limits get there. Each is NaN if it is not reached,
    /// and there is no standard error.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The share is not in (0, 1].</exception>
    public Estimate Quantile(double share)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(share, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(share, 1);
        var level = 1 - share;
        return new Estimate(
            Crossing(step => step.Survival, level), double.NaN, Crossing(step => step.Lower, level), Crossing(step => step.Upper, level));
    }

    /// <summary>The mean life up to a horizon: the area under the curve, which is taken to stay level after its last step.</summary>
    public Estimate RestrictedMean(double horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 0);
        double area = 0, variance = 0, end = horizon;
        for (var k = _steps.Length - 1; k >= 0; k--)
        {
            var step = _steps[k];
            if (step.Time > horizon)
                continue;

            area += step.Survival > 0 ? step.Survival * (end - step.Time) : 0;
            variance += step.AtRisk > step.Events ? area * area * step.Events / ((double)step.AtRisk * (step.AtRisk - step.Events)) : 0;
            end = step.Time;
        }

        return Estimate.Symmetric(area + end, Math.Sqrt(variance));
    }

    /// <summary>A curve that rests exactly on the level crosses it in the middle of that stretch.</summary>
    private double Crossing(Func<KaplanMeierStep, double> curve, double level)
    {
        var first = Array.FindIndex(_steps, step => curve(step) < level + Tolerance);
        if (first < 0)
            return double.NaN;

        var reached = curve(_steps[first]);
        var next = reached > level - Tolerance ? Array.FindIndex(_steps, first, step => curve(step) < reached) : -1;
        return next < 0 ? _steps[first].Time : (_steps[first].Time + _steps[next].Time) / 2;
    }
}
