using Survival.Contracts;
using Survival.Reports.Population;
using Survival.Statistics;

namespace Survival.Reports.Tests;

public class ReplacementTests
{
    [Fact]
    public void Wear_out_gives_the_true_best_age_and_the_saving_over_the_limit()
    {
        var truth = AgeReplacement.Optimize(LifeDistribution.Create(Family.Weibull, 2.5, 1000), 1, 5);
        var replacement = Analyze(Enumerable.Range(0, 2000).Select(i => 1000 * Math.Pow(-Math.Log((i + 0.5) / 2000), 0.4)), maxAge: 900).Replacement!;

        Assert.Equal(493.047, replacement.BestAge!.Value, 1.0);
        Assert.Equal(1 - (truth.CostRate / truth.CostRateAt(900)), replacement.SavingOverMaxAge!.Value, 1e-3);
        Assert.All(replacement.CostCurve.Where(point => point.Age is > 100 and < 1500), point =>
            Assert.Equal(1, point.ObservedCostRate / point.CostRate, 0.01));
    }

    [Fact]
    public void Noise_in_a_constant_hazard_seldom_has_sound_parts_replaced()
    {
        var replaced = Enumerable.Range(1, 100).Select(seed => new Random(seed))
            .Count(random => Analyze(Enumerable.Range(0, 100).Select(_ => -Math.Log(1 - random.NextDouble()))).Replacement!.BestAge is not null);
        Assert.InRange(replaced, 0, 5);
    }

    [Fact]
    public void A_bathtub_that_no_family_follows_is_replaced_before_its_wear_out()
    {
        // A third fail early; the rest wear out between 900 and 1,100.
        var random = new Random(1);
        var group =
            Analyze(Enumerable.Range(0, 900).Select(i => i % 3 == 0 ? 900 * Math.Pow(random.NextDouble(), 4) : 900 + (200 * random.NextDouble())));

        Assert.Equal((HazardShape.Bathtub, "kaplanMeier"), (group.Shape, group.Replacement!.Basis));
        Assert.InRange(group.Replacement.BestAge!.Value, 850, 910);
    }

    [Fact]
    public void A_limit_below_the_best_age_is_still_obeyed() =>
        Assert.StartsWith("Replace at the limit of 200", Analyze(Enumerable.Range(900, 100).Select(age => (double)age), maxAge: 200).Advice);

    [Fact]
    public void Four_failures_give_no_advice() => Assert.Null(Analyze([90, 100, 105, 110]).Replacement);

    private static GroupAnalysis Analyze(IEnumerable<double> failures, double? maxAge = null) =>
        new(new LifeGroup("all", "time", [.. failures.Select(age => Lifetime.Failed(age))]),
            new AnalysisOptions { Costs = new Costs(1, 5), MaxAge = maxAge });
}
