using Survival.Contracts;
using Survival.Models.Training;
using Survival.Statistics;

namespace Survival.Models.SupportVectors;

/// <summary>
/// The cost rate as section 3.2 of Ahn et al. estimates it. F at a threshold v comes from loess on the Kaplan-Meier curve over the vital
/// sign. The runtimes come from the lives that reach v, and from a Weibull fit to those that do not. It knows no lead time, and the same
/// lives choose the threshold and price it, so it is shown beside our estimate and never decides anything.
/// </summary>
internal static class PaperCost
{
    private const int MostLives = 3000, MostPoints = 300, Thresholds = 50;

    public static PaperEstimate? Estimate(IReadOnlyList<LifePath> paths, ComponentSettings component)
    {
        var lives = Unweighted(paths);
        var finals = lives.Select(path => VitalSign(path.FinalHazard)).Order().ToArray();
        if (!lives.Any(path => path.Life.Failed))
            return null;
        var curve = KaplanMeier.Fit(lives.Select(path => Lifetime.Of(VitalSign(path.FinalHazard), path.Life.Failed)));
        var points = Evenly(finals, MostPoints);
        var survival = new Loess(points, Array.ConvertAll(points, sign => curve.Survival(sign).Value));
        return Evenly(finals, Thresholds).Distinct().Where(threshold => threshold is > 0 and < 1)
            .Select(threshold => At(lives, threshold, 1 - survival.At(threshold), component.Costs))
            .Where(estimate => double.IsFinite(estimate.CostRate) && double.IsFinite(estimate.OtherCostRate))
            .MinBy(estimate => estimate.CostRate);
    }

    /// <summary>(Cf·F + Cp·(1 − F)) / X.</summary>
    public static double CostRate(Costs costs, double failureShare, double meanRuntime) =>
        ((costs.FailureTotal * failureShare) + (costs.PlannedTotal * (1 - failureShare))) / meanRuntime;

    /// <summary>The mean runtime X by each of the paper's two estimators.</summary>
    /// <param name="reached">P: the share of lives seen to reach the threshold, at a mean age of <paramref name="reachedAge"/>.</param>
    /// <param name="below">The life distribution of the others.</param>
    /// <param name="longestAge">Integrals stop here. A Weibull fit to a few failures can have any mean.</param>
    public static (double First, double Second) Runtimes(
        double failureShare, double reached, double reachedAge, LifeDistribution below, double longestAge)
    {
        // Lives still running below the threshold make up the planned replacements that were not seen.
        var (mean, unseen) = (below.RestrictedMean(longestAge), 1 - failureShare - reached);
        var first = (failureShare * mean) + (reached * reachedAge) + (unseen * mean);

        // The second has them fail before the age t_c, and be replaced on schedule if they would outlive it.
        var early = Math.Clamp(failureShare / (1 - reached), 1e-9, 1 - 1e-9);
        var cut = Math.Min(below.Quantile(early), longestAge);
        var failureAge = (below.RestrictedMean(cut) - (cut * (1 - early))) / early;
        var laterAge = (mean - (failureAge * early)) / (1 - early);
        return (first, (failureShare * failureAge) + (reached * reachedAge) + (unseen * laterAge));
    }

    private static PaperEstimate At(LifePath[] lives, double threshold, double smoothedShare, Costs costs)
    {
        var hazard = -Math.Log(1 - threshold);
        var groups = lives.ToLookup(path => VitalSign(path.FinalHazard) >= threshold);
        var (reached, reachedAge) = ((double)groups[true].Count() / lives.Length, groups[true].Average(path => AgeAt(path, hazard)));
        var failureShare = Math.Clamp(smoothedShare, 0, 1 - reached);
        var below = groups[false].Select(path => Lifetime.Of(path.Life.EndAge, path.Life.Failed, Math.Min(path.Life.EntryAge, path.Life.EndAge)))
            .ToList();
        var fit = below.Exists(life => life.HasFailed) ? ParametricFit.Fit(below, Family.Weibull) : null;
        var (first, second) = fit is { Converged: true }
            ? Runtimes(failureShare, reached, reachedAge, fit.Distribution!, lives.Max(path => path.Life.EndAge))
            : (reachedAge, reachedAge);
        return new PaperEstimate(CostRate(costs, failureShare, first), threshold, failureShare, first, CostRate(costs, failureShare, second));
    }

    /// <summary>The age at which H reaches a value that the life does reach.</summary>
    private static double AgeAt(LifePath path, double hazard)
    {
        var period = Array.FindLastIndex(path.Hazards, reached => reached < hazard);
        return period < 0
            ? path.Life.Ages.FirstOrDefault(path.Life.EndAge)
            : path.Life.Ages[period] + Math.Min(path.Life.ExposureAfter(period), (hazard - path.Hazards[period]) / Math.Exp(path.LogRates[period]));
    }

    /// <summary>The method knows no weights, so lives are taken at even steps of their summed weight.</summary>
    private static LifePath[] Unweighted(IReadOnlyList<LifePath> paths)
    {
        var step = Math.Max(paths.Sum(path => path.Life.Weight) / MostLives, paths.Select(path => path.Life.Weight).DefaultIfEmpty(1).Max());
        var credit = 0.5;
        return [.. paths.Where(path => Math.Floor(credit) < Math.Floor(credit += path.Life.Weight / step))];
    }

    private static double[] Evenly(double[] sorted, int most) =>
        sorted.Length <= most ? sorted : [.. Enumerable.Range(0, most).Select(i => sorted[(int)((long)i * (sorted.Length - 1) / (most - 1))])];

    private static double VitalSign(double hazard) => 1 - Math.Exp(-hazard);
}
