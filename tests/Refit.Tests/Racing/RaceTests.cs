using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Cox;
using Survival.Refit.Tests.Fleets;

namespace Survival.Refit.Tests.Racing;

public class RaceTests
{
    private static readonly FleetHistory Fleet = Pumps.WithWarning(60);
    private static readonly ModelKind Broken = CoxModel.Kind with
    {
        Name = "broken",
        Fit = (_, _) =>
        throw new ArithmeticException("It overflowed.")
    };
    private static readonly ModelKind Blind = CoxModel.Kind with { Name = "blind", Fit = (_, _) => new Level() };

    [Fact]
    public void A_model_that_fails_is_reported_and_a_clear_loser_is_dropped_while_the_rest_go_on()
    {
        var refit = Trucks.Refit(Fleet, Pumps.Pump, new RefitOptions { Entrants = [CoxModel.Kind, Broken, Blind] });
        Assert.Equal("cox", refit.Model!.Name);
        Assert.Equal([("broken", DropKind.Failed), ("blind", DropKind.Outraced)],
            refit.Backtest.Dropped.Select(model => (model.Model, model.Status)));
        Assert.StartsWith("After 1 fold", refit.Backtest.Dropped[1].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_named_model_that_fails_leaves_nothing_to_promote()
    {
        var refit = Trucks.Refit(Fleet, Pumps.Pump, new RefitOptions { Entrants = [Broken], Model = "broken" });
        Assert.Equal((null, true), (refit.Model, refit.HasFault));
        Assert.Contains("It overflowed.", refit.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void The_same_seed_gives_the_same_model_and_backtest_whatever_serves()
    {
        var first = Trucks.Refit(Fleet, Pumps.Pump);
        var second = Trucks.Refit(Fleet, Pumps.Pump, Trucks.Quick with { Serving = first.Model });
        Assert.Equal(first.Model!.ToJson(), second.Model!.ToJson());
        Assert.Equal(Json.Write(first.Backtest), Json.Write(second.Backtest));
    }

    [Fact]
    public void A_warning_that_comes_later_than_the_lead_time_is_worth_nothing()
    {
        var late = Trucks.Refit(Pumps.WithWarning(60, new() { Costs = new(1, 10), LeadTime = 9 }), Pumps.Pump).Backtest;
        Assert.True(Trucks.Refit(Fleet, Pumps.Pump).Backtest.Champion().Saving > 0.6);

        // Lives last 10 days and then 60 on average. Without a warning, the best is a planned replacement every 10 days: 7 times perfect.
        Assert.InRange(late.Champion().CostRate / late.PerfectCostRate!.Value, 5, 12);
    }

    [Fact]
    public void As_many_folds_as_assets_leave_one_out()
    {
        var backtest = Trucks.Refit(Pumps.WithWarning(14), Pumps.Pump, new RefitOptions { Model = "cox", Folds = 100 }).Backtest;
        Assert.Equal((14, "cox"), (backtest.Folds, backtest.Champion));
    }

    [Fact]
    public void A_weighted_sample_of_a_large_fleet_costs_what_the_whole_does()
    {
        var fleet = Pumps.WithWarning(600);
        var options = new RefitOptions { Model = "cox", BacktestOnly = true };
        var (whole, sampled) = (Trucks.Refit(fleet, Pumps.Pump, options)
            .Backtest, Trucks.Refit(fleet, Pumps.Pump, options with { MostPeriods = 60_000 }).Backtest);
        Assert.InRange(sampled.MeasuredLives, 200, 350);
        Assert.Equal(600, sampled.Lives);
        Assert.InRange(whole.Champion().CostRate, sampled.Champion().CostRateLow, sampled.Champion().CostRateHigh);
    }

    [Fact]
    public void One_telling_event_code_is_found_among_hundreds()
    {
        var random = new Random(2);
        var fleet = Pumps.FailingAt(
            [.. Enumerable.Range(0, 60).Select(_ => 10 + Pumps.Weibull(random, 1, 60))], new() { Costs = new(1, 10) },
            (asset, time, left) =>
                new Reading(asset, time) { Events = new Dictionary<string, int> { [left < 4 ? "leak" : $"E{random.Next(400)}"] = 1 } });
        var refit = Trucks.Refit(fleet, Pumps.Pump);
        Assert.True(refit.Backtest.Champion().Saving > 0.6);
        Assert.Equal("leak", refit.Model!.Telemetry!.Features.Inputs[0].Channel.Signal);
    }

    [Fact]
    public void A_single_asset_is_split_by_life()
    {
        var backtest = Trucks.Refit(Trucks.History(new() { Assets = 1 }, 6000), "final_drive").Backtest;
        Assert.Equal((5, 3), (backtest.Folds, backtest.Models.Count));
        Assert.All(backtest.Models, model => Assert.InRange(model.CostRate, backtest.PerfectCostRate!.Value * 0.9, double.MaxValue));
    }

    private sealed class Level : IHazardModel
    {
        public object Data => 0;

        public double LogRate(ReadOnlySpan<float> features) => -4;
    }
}
