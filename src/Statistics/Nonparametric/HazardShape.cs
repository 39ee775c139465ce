using Survival.Statistics.Nonparametric;

namespace Survival.Statistics;

/// <summary>How the hazard changes with age. Only a hazard that rises makes replacement by age worthwhile.</summary>
public enum HazardShape
{
    /// <summary>There are too few failures to tell.</summary>
    Unknown,

    /// <summary>It falls: new parts are the riskiest.</summary>
    Decreasing,

    /// <summary>No change stands out from the noise.</summary>
    Constant,

    /// <summary>It rises: parts wear out.</summary>
    Increasing,

    /// <summary>It rises, then falls.</summary>
    Hump,

    /// <summary>It falls, then rises.</summary>
    Bathtub,

    /// <summary>It turns more than once.</summary>
    Oscillating,
}

/// <summary>Names the shape of a hazard.</summary>
public static class HazardShapes
{
    private const int FewestFailures = 10;

    /// <summary>Finding no trend in fewer failures than this says little.</summary>
    private const int FewestForConstant = 20;

    /// <summary>The 95th percentile of chi-square with one degree of freedom.</summary>
    private const double OneParameter = 3.841458820694124;

    /// <summary>
    /// The shape with the fewest turns that the lives support. Step functions with no, one, two and more monotone stretches are fitted by
    /// maximum likelihood, and each further stretch must gain more than noise would. Where over a tenth of the failures are known only
    /// to an interval, their middles would draw false bumps, so the shape is read from the parametric fits.
    /// </summary>
    public static HazardShape Classify(IEnumerable<Lifetime> lives)
    {
        Lifetime[] all = [.. lives];
        var sets = new RiskSets(all);
        if (sets.TotalEvents < FewestFailures)
            return HazardShape.Unknown;

        var shape = all.Count(life => life.IsInterval) * 10 > sets.TotalEvents ? FromFits(all, sets) : StepHazard.Shape(sets);
        return shape == HazardShape.Constant && sets.TotalEvents < FewestForConstant ? HazardShape.Unknown : shape;
    }

    private static HazardShape FromFits(Lifetime[] lives, RiskSets sets)
    {
        // Weibull stands for every hazard without a turn, so a family that can turn must beat it clearly.
        double Merit(ParametricFit fit) =>
            (2 * fit.LogLikelihood) - (OneParameter * (fit.Family switch { Family.Exponential => 0, Family.Weibull => 1, _ => 2.5 }));
        var fits = ParametricFit.FitAll(lives).Where(fit => fit.Converged).ToList();
        if (fits.Count < 2 || fits.MaxBy(Merit)?.Distribution is not { } life)
            return HazardShape.Unknown;
        if (life.Family == Family.Exponential)
            return HazardShape.Constant;

        var (first, last) = (Math.Max(sets.Time(0), life.Quantile(0.01) / 100), sets.Time(sets.TimeCount - 1));
        double[] hazards = [.. Enumerable.Range(0, 101).Select(i => life.Hazard(first * Math.Pow(last / first, i / 100.0)))];
        const double Marked = 1.25;
        return hazards.Max() > Marked * Math.Max(hazards[0], hazards[^1]) ? HazardShape.Hump
            : Marked * hazards.Min() < Math.Min(hazards[0], hazards[^1]) ? HazardShape.Bathtub
            : hazards[^1] > hazards[0] ? HazardShape.Increasing
            : hazards[^1] < hazards[0] ? HazardShape.Decreasing
            : HazardShape.Unknown;
    }
}
