using Survival.Contracts;
using Survival.Models.Age;
using Survival.Models.Lives;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Refit.Policies;
using Survival.Refit.Tests.Fleets;
using Survival.Statistics;

namespace Survival.Refit.Tests.Costs;

public class CostEstimatorTests
{
    private static readonly ComponentSettings Pump = new() { Costs = new(1, 5) };
    private static readonly AgeCurve Truth = new(Family.Weibull, [2.5, 1000]);

    [Fact]
    public void Without_censoring_it_gives_the_plain_share_and_mean() => Seeded.Cases(50, random =>
    {
        var ends = Enumerable.Range(0, random.Next(5, 60)).Select(_ => Math.Ceiling(Pumps.Weibull(random, 2, 20))).ToArray();
        var age = random.Next(1, 40);
        var estimate = ByAge(ends.Select(end => Life(0, end, true)), age);
        Assert.Equal(ends.Average(end => end <= age ? 1.0 : 0), estimate.FailureShare, 1e-9);
        Assert.Equal(ends.Average(end => Math.Min(end, age)), estimate.MeanRuntime, 1e-9);
    });

    [Fact]
    public void Censoring_and_late_entry_follow_the_product_limit_by_algebra()
    {
        // At 2, 10 of 40 fail. At 3, 10 are censored, and at 4, 20 enter. At 5, 10 of 40 fail. So S is 3/4 and then 9/16.
        (double Entry, double End, bool Failed, int Count)[] groups =
            [(0, 2, true, 10), (0, 3, false, 10), (0, 5, true, 10), (0, 9, true, 10), (4, 9, true, 20)];
        var estimate = ByAge(groups.SelectMany(group => Enumerable.Range(0, group.Count).Select(_ => Life(group.Entry, group.End, group.Failed))), 7);
        Assert.Equal(7.0 / 16, estimate.FailureShare, 1e-12);
        Assert.Equal(2 + (3 * 0.75) + (2 * 9.0 / 16), estimate.MeanRuntime, 1e-12);
        Assert.Equal((1 + (4 * 7.0 / 16)) / estimate.MeanRuntime, estimate.CostRate, 1e-12);
    }

    [Fact]
    public void Censored_and_truncated_Weibull_lives_give_the_known_cost_of_the_best_age()
    {
        var random = new Random(1);
        var lives = Enumerable.Range(0, 40_000)
            .Select(_ => (Entry: Math.Max(0, (800 * random.NextDouble()) - 400), Failure: Pumps.Weibull(random, 2.5, 1000),
            Seen: 900 * random.NextDouble()))
            .Where(life => life.Failure > life.Entry)
            .Select(life => Life(life.Entry, Math.Min(life.Failure, life.Entry + life.Seen), life.Failure <= life.Entry + life.Seen)).ToList();
        Assert.Equal(0.00346204, ByAge(lives, 493.047).CostRate, 0.00346204 * 0.02);
        Assert.Equal(5 / Truth.Distribution.Mean, ByAge(lives, double.PositiveInfinity).CostRate, 0.02 * 5 / Truth.Distribution.Mean);
    }

    [Fact]
    public void One_early_failure_does_not_speak_for_the_lives_that_enter_later() =>
        Assert.Equal(0.1, ByAge([Life(0, 1, true), .. Enumerable.Range(0, 50).Select(_ => Life(2, 10, true))], 5).FailureShare, 1e-12);

    private static CostEstimate ByAge(IEnumerable<TrainingLife> lives, double age)
    {
        var estimator = new CostEstimator([.. lives], Pump, Truth);
        return estimator.Estimate(AgePolicy.Replay(estimator, _ => age));
    }

    private static TrainingLife Life(double entry, double end, bool failed) => new(new Life
    {
        Asset = "A",
        Component = Pumps.Pump,
        Attributes = new Dictionary<string, string>(),
        EntryAge = entry,
        Age = end,
        End = failed ? LifeEnd.Failed : LifeEnd.Running,
    });
}
