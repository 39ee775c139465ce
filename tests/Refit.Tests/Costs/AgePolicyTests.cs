using Survival.Contracts;
using Survival.Models;
using Survival.Refit.Tests.Fleets;

namespace Survival.Refit.Tests.Costs;

public class AgePolicyTests
{
    private static readonly ComponentSettings Pump = new() { Costs = new(1, 5) };

    [Fact]
    public void Work_orders_alone_find_the_known_best_age_and_alert_the_lead_time_before_it()
    {
        var refit = Refit(Ages(3000, random => Pumps.Weibull(random, 2.5, 1000)), Pump with { LeadTime = 50 });
        Assert.Equal("age", refit.Backtest.Champion);
        Assert.Equal(493.047 - 50, refit.Model!.Policy.DueAge!.Value, 25.0);
        Assert.InRange(0.00346204, refit.Backtest.Champion().CostRateLow, refit.Backtest.Champion().CostRateHigh);

        var score = refit.Model.Begin(new Dictionary<string, string>(), 0);
        score.Advance(refit.Model.Policy.DueAge.Value - 1);
        Assert.Equal((null, Trigger.Wear), (score.Due, score.DueWithin(2)));
        score.Advance(score.Age + 2);
        Assert.Equal(Trigger.Wear, score.Due);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.7)]
    public void A_hazard_that_does_not_rise_is_run_to_failure(double shape) => Seeded.Cases(15, random =>
    {
        var refit = Refit([.. Enumerable.Range(0, 150).Select(_ => Pumps.Weibull(random, shape, 300))], Pump with { Costs = new(1, 20) });
        Assert.Equal(Policy.Never, refit.Model!.Policy);
        Assert.StartsWith("Run to failure", refit.Backtest.Advice, StringComparison.Ordinal);
    });

    [Fact]
    public void A_bathtub_is_replaced_before_its_far_wall()
    {
        var refit = Refit(Ages(1000, random => random.NextDouble() < 0.2 ? Pumps.Weibull(random, 0.7, 20) : Pumps.Weibull(random, 12, 1000)), Pump);
        Assert.InRange(refit.Model!.Policy.DueAge!.Value, 600, 900);
    }

    [Fact]
    public void The_backtest_honours_the_age_limit()
    {
        var ages = Ages(300, random => Pumps.Weibull(random, 1, 300));
        var result = Refit(ages, Pump with { MaxAge = 100 }).Backtest.Champion();
        Assert.Equal(ages.Average(age => Math.Min(age, 100)), result.MeanRuntime, 1e-3);
        Assert.Equal(ages.Average(age => age <= 100 ? 1.0 : 0), result.FailureShare, 1e-9);
    }

    [Fact]
    public void Four_failures_give_no_model_and_five_give_one()
    {
        var refit = Refit([10, 20, 30, 40], Pump);
        Assert.Null(refit.Model);
        Assert.Contains("4 failures", refit.Reason, StringComparison.Ordinal);
        Assert.Equal("age", Refit([10, 20, 30, 40, 50], Pump).Model!.Name);
    }

    private static double[] Ages(int count, Func<Random, double> draw)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => draw(random))];
    }

    private static ComponentRefit Refit(double[] ages, ComponentSettings pump) => Trucks.Refit(Pumps.FailingAt(ages, pump), Pumps.Pump);
}
