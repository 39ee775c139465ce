using Survival.Contracts;
using Survival.Models;
using Survival.Models.Age;
using Survival.Models.Regression;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Statistics;

namespace Survival.Refit.Policies;

/// <summary>The age model of some lives, and the age at which to replace.</summary>
/// <param name="Age">Infinite for never.</param>
internal sealed record AgePolicy(AgeCurve Population, double Age)
{
    private const double Never = double.PositiveInfinity;

    // Some family always fits a little better than a constant hazard. Parts are replaced by age only on stronger evidence than that.
    private const double Significance = 0.01;
    private const double Worthwhile = 0.01;

    // The lives' own best age overrules the family's only where it is this many standard errors cheaper, as under a bathtub hazard.
    private const double Overruling = 2;

    private const int MostLives = 20_000;

    public static AgePolicy Fit(IReadOnlyList<TrainingLife> lives, ComponentSettings component, int seed)
    {
        var population = AgeCurve.Fit(lives);
        var (planned, failure) = (component.Costs.PlannedTotal, component.Costs.FailureTotal);
        if (failure <= planned || !(population.ConstantHazardP < Significance || DefiesFamilies(lives, population)))
            return new AgePolicy(population, Never);

        var optimum = AgeReplacement.Optimize(population.Distribution, Math.Max(planned, 1e-9 * failure), failure);
        var byFamily = optimum.CostRate < (1 - Worthwhile) * optimum.RunToFailureCostRate
            ? Math.Max(optimum.BestAge ?? Never, component.LeadTime) : Never;

        var stride = 1 + (lives.Count / MostLives);
        var estimator = new CostEstimator([.. lives.Where((_, i) => i % stride == 0)], component, population);
        var weights = Array.ConvertAll(estimator.Weights, _ => 1.0);
        var byLives = Curve(estimator, weights, isSmoothed: true).Append(new CostPoint(Never, CostAt(Never)))
            .MinBy(point => point.CostRate).Threshold;
        var gain = CostAt(byFamily) - CostAt(byLives);
        var overrules = gain > Worthwhile * CostAt(byLives)
            && gain > Overruling * new Bootstrap(estimator, [Replay(estimator, _ => byFamily), Replay(estimator, _ => byLives)], weights, 100, seed)
            .ErrorOfDifference(0, 1);
        return new AgePolicy(population, overrules ? byLives : byFamily);

        double CostAt(double age) => estimator.Estimate(Replay(estimator, _ => age), weights).CostRate;
    }

    /// <param name="ageOf">The age at which each life is to be replaced.</param>
    public static Replay Replay(CostEstimator estimator, Func<int, double> ageOf)
    {
        double[] ages = [.. estimator.Lives.Select((_, life) => Math.Min(ageOf(life), estimator.Limit))];
        return new Replay([.. ages.Select((age, life) => estimator.OutcomeOf(life, age))], ByAgeAlone: true, ages.Max());
    }

    /// <summary>The cost rate of replacing at each of some ages that enough lives were seen to reach.</summary>
    public static IEnumerable<CostPoint> Curve(CostEstimator estimator, double[] weights, bool isSmoothed)
    {
        var failures = Sorted.Of(estimator.Lives.Where(life => life.FinallyFailed).Select(life => life.FinalAge));
        if (failures.Length == 0)
            yield break;
        var smoothing = Smoothing.Of(failures.Select(age => Math.Log(age)));
        var first = Math.Min(0.6 * Sorted.Quantile(failures, 0.02), estimator.Horizon / 2);
        foreach (var age in Enumerable.Range(0, 41).Select(i => double.Lerp(first, estimator.Horizon, i / 40.0))
            .Where(age => age > estimator.Component.LeadTime))
        {
            var replay = Replay(estimator, _ => age);
            for (var life = 0; isSmoothed && life < weights.Length; life++)
            {
                if (estimator.Lives[life] is { FinallyFailed: true } own && own.FinalAge <= estimator.Limit)
                    replay.Outcomes[life] = replay.Outcomes[life] with { Failure = smoothing.Missed(Math.Log(age), Math.Log(own.FinalAge)) };
            }

            if (replay.Outcomes.Count(outcome => outcome.Kind != OutcomeKind.Unseen) >= Math.Min(CostEstimator.FewestLives, weights.Length))
                yield return new CostPoint(age, estimator.Estimate(replay, weights).CostRate);
        }
    }

    /// <summary>The alert comes the lead time before the replacement.</summary>
    public Policy ToPolicy(ComponentSettings component)
    {
        if (Age == Never)
            return Policy.Never;
        var dueAge = Math.Max(Age - component.LeadTime, 1e-3 * Age);
        return new Policy(Math.Max(Population.CumulativeHazard(dueAge), double.Epsilon), null) { DueAge = dueAge };
    }

    /// <summary>No family fits failures that all come at one age, and none fits a bathtub.</summary>
    private static bool DefiesFamilies(IReadOnlyList<TrainingLife> lives, AgeCurve population) =>
        (population.Family == Family.Exponential && lives.Where(life => life.Failed).DistinctBy(life => life.EndAge).Count() == 1)
        || HazardShapes.Classify(lives.Select(life => Lifetime.Of(life.FinalAge, life.FinallyFailed, life.EntryAge))) == HazardShape.Bathtub;
}
