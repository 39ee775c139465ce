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

    /// <summary>With this many failures, steps miss nothing that a smooth family would show.</summary>
    private const int ManyFailures = 5000;

    /// <summary>What Weibull must gain over a constant hazard, in twice the log-likelihood: chi-square's 98th percentile.</summary>
    private const double GainForTrend = 5.41;

    /// <summary>What a family that can turn must gain over Weibull.</summary>
    private const double GainForTurn = 7;

    /// <summary>How far a fitted hazard must come back from its peak or trough for that to count as a turn.</summary>
    private const double Marked = 1.25;

    /// <summary>
    /// The shape with the fewest turns that the lives support. Step functions with no, one, two and more monotone stretches are fitted by
    /// maximum likelihood, and each further stretch must gain more than noise would. The parametric fits add the gentle trends and late
    /// peaks that steps miss. Where over a tenth of the failures are known only to an interval, the fits alone decide.
    /// </summary>
    public static HazardShape Classify(IEnumerable<Lifetime> lives)
    {
        Lifetime[] all = [.. lives];
        return Classify(new RiskSets(all), all.Count(life => life.IsInterval), () => ParametricFit.FitAll(all));
    }

    internal static HazardShape Classify(RiskSets sets, int intervals, Func<IReadOnlyList<ParametricFit>> fits)
    {
        if (sets.TotalEvents < FewestFailures)
            return HazardShape.Unknown;

        // The middles of intervals would draw false bumps.
        var shape = intervals * 10 > sets.TotalEvents ? FromFits(fits(), sets) : StepHazard.Shape(sets) switch
        {
            var stepped when sets.TotalEvents >= ManyFailures => stepped,
            HazardShape.Constant => FromFits(fits().Take(2), sets) is not HazardShape.Unknown and var smooth ? smooth : HazardShape.Constant,
            HazardShape.Increasing => FromFits(fits(), sets) == HazardShape.Hump ? HazardShape.Hump : HazardShape.Increasing,
            var stepped => stepped,
        };
        return shape == HazardShape.Constant && sets.TotalEvents < FewestForConstant ? HazardShape.Unknown : shape;
    }

    private static HazardShape FromFits(IEnumerable<ParametricFit> fits, RiskSets sets)
    {
        static double Merit(ParametricFit fit) => (2 * fit.LogLikelihood) - fit.Family switch
        {
            Family.Exponential => 0,
            Family.Weibull => GainForTrend,
            _ => GainForTrend + GainForTurn,
        };
        var converged = fits.Where(fit => fit.Converged).ToList();
        if (converged.Count < 2 || converged.MaxBy(Merit)?.Distribution is not { } life)
            return HazardShape.Unknown;
        if (life.Family == Family.Exponential)
            return HazardShape.Constant;

        var (first, last) = (Math.Max(sets.Time(0), life.Quantile(0.01) / 100), sets.Time(sets.TimeCount - 1));
        double[] hazards = [.. Enumerable.Range(0, 101).Select(i => life.Hazard(first * Math.Pow(last / first, i / 100.0)))];
        return hazards.Max() > Marked * Math.Max(hazards[0], hazards[^1]) ? HazardShape.Hump
            : Marked * hazards.Min() < Math.Min(hazards[0], hazards[^1]) ? HazardShape.Bathtub
            : hazards[^1] > hazards[0] ? HazardShape.Increasing
            : hazards[^1] < hazards[0] ? HazardShape.Decreasing
            : HazardShape.Unknown;
    }
}
