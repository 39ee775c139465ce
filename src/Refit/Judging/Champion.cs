using Survival.Refit.Costs;
using Survival.Refit.Racing;

namespace Survival.Refit.Judging;

/// <summary>The champion is the simplest model within one standard error, of the paired difference, of the cheapest.</summary>
internal static class Champion
{
    // One failure more among few lives is both a large difference and its own standard error. So among the models of telemetry, simplicity
    // excuses no more than this. Against age the full rule holds.
    private const double MostExcused = 0.02;

    /// <param name="verdicts">Simplest first, from <c>age</c> on.</param>
    public static int Choose(IReadOnlyList<Verdict> verdicts, CostEstimator estimator, double[] weights, Bootstrap bootstrap)
    {
        var eligible = Enumerable.Range(0, verdicts.Count).Where(i => verdicts[i].IsEligible).ToList();
        var costs = verdicts.Select(verdict => estimator.Estimate(verdict.Replay, weights).CostRate).ToArray();
        var cheapest = eligible.MinBy(i => costs[i]);
        return eligible.First(i => i == cheapest
            || costs[i] - costs[cheapest] <= Math.Min(bootstrap.ErrorOfDifference(i, cheapest), i == 0
            ? double.MaxValue : MostExcused * costs[cheapest]));
    }

    /// <summary>The cost rate when each group of lives gets the champion that the other groups choose.</summary>
    public static double ChosenCostRate(Study study, IReadOnlyList<Verdict> verdicts)
    {
        var champions = Work.Map([.. Enumerable.Range(0, study.GroupCount)], group =>
        {
            var weights = study.WeightsWithout(group);
            var bootstrap = new Bootstrap(study.Estimator, [.. verdicts.Select(verdict => verdict.Replay)], weights, 100, study.Options.Seed);
            return verdicts[Choose(verdicts, study.Estimator, weights, bootstrap)].Replay;
        }, study.Cancel);
        Outcome[] outcomes = [.. Enumerable.Range(0, study.Lives.Count).Select(life => champions[study.GroupOf(life)].Outcomes[life])];
        var chosen = new Replay(outcomes, champions.All(replay => replay.ByAgeAlone), champions.Max(replay => replay.LastAge));
        return study.Estimator.Estimate(chosen).CostRate;
    }
}
