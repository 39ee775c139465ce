using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Refit.Forecasts;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;
using static Survival.Refit.Tests.Forecasts.WorkOrderFleet;

namespace Survival.Refit.Tests.Forecasts;

public sealed class DemandForecastTests
{
    [Fact]
    public void A_constant_hazard_gives_Poisson_demand_with_successors_counted()
    {
        // So many past failures leave no doubt about the model. R: qpois(c(0.1, 0.9), 150) is 134 and 166.
        var fleet = Of(50, Pump, (name, _) => Asset(name, 3000, Enumerable.Range(1, 99).Select(failure => 30.0 * failure)));

        var forecast = Forecast(fleet, Model(meanLife: 30));

        Assert.Equal(150, forecast.Expected!.Value, 1.5);
        Assert.InRange(forecast.P10!.Value, 132, 136);
        Assert.InRange(forecast.P90!.Value, 164, 168);
        Assert.Equal(13, forecast.ByWeek.Count);
        Assert.Equal(forecast.Expected.Value, forecast.ByWeek.Sum(week => week.Expected), 1e-9);
        Assert.Equal(50 * 6 / 30.0, forecast.ByWeek[^1].Expected, 0.4);
    }

    [Fact]
    public void A_model_that_rests_on_few_failures_gets_wider_limits()
    {
        var forecast = Forecast(Of(50, Pump, (name, _) => Asset(name, 1)), Model(meanLife: 30));

        Assert.True(forecast.P90 - forecast.P10 > 3 * (166 - 134));
    }

    [Fact]
    public void The_age_policy_replaces_a_lead_time_after_its_alert()
    {
        // Alerts at age 40 and replacement at 45: the pump aged 20 goes on days 25 and 70, and the overdue one on days 0 and 45.
        var fleet = Of(2, Pump with { LeadTime = 5 }, (name, number) => Asset(name, number == 0 ? 20 : 60));

        var forecast = Forecast(fleet, Model(meanLife: 1e12, new Policy(40e-12, null) { DueAge = 40 }), days: 84);

        Assert.Equal([1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0], forecast.ByWeek.Select(week => week.Expected));
        Assert.Equal((2, 1, 4, 4), (forecast.Lives, forecast.Due, forecast.P10, forecast.P90));
    }

    [Fact]
    public void Without_a_model_only_the_age_limit_counts_and_it_says_so()
    {
        var limited = Forecast(Of(3, Pump with { MaxAge = 100 }, (name, number) => Asset(name, 30 * number)), null);
        var unknown = Forecast(Of(3, Pump, (name, _) => Asset(name, 30)), null);

        Assert.Equal(2, limited.Expected);
        Assert.Contains("no failures", limited.Reason, StringComparison.Ordinal);
        Assert.Null(unknown.Expected);
        Assert.Contains("survival refit", unknown.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_asset_goes_at_its_own_pace_and_one_long_silent_is_left_out()
    {
        var fleet = new RecordedFleet(new FleetSettings
        {
            Signals = new Dictionary<string, SignalSettings> { ["hours"] = new() { Kind = SignalKind.Counter } },
            Components = new Dictionary<string, ComponentSettings> { ["pump"] = Pump with { Clock = "hours", MaxAge = 1100 } },
        });
        foreach (var (asset, pace, daysAgo) in new[] { ("busy", 20, 0), ("slow", 2, 0), ("parked", 0, 0), ("sold", 20, 400) })
        {
            for (var back = 0; back < 30; back++)
                fleet.Add(new Reading(
                    asset, Now.AddDays(-daysAgo - back))
                { Signals = new Dictionary<string, double> { ["hours"] = 1000 - (pace * back) } });
        }

        var forecast = Forecast(fleet.History, null);

        // The busy one on days 5 and 60, and the slow one on day 50.
        Assert.Equal([1, 8, 9], forecast.ByWeek.Where(week => week.Expected > 0).Select(week => week.Week));
        Assert.Equal((3, 1), (forecast.Lives, forecast.OutOfService));
    }

    [Fact]
    public void Work_orders_meters_give_the_pace_where_there_is_no_telemetry()
    {
        // 10 hours a day, and the present pump went in 30 days ago, so it reaches 500 hours on day 20 and its successor on day 70.
        var fleet = Of(1, Pump with { Clock = "hours", MaxAge = 500 }, (name, _) =>
            Asset(name, 130) with { WorkOrders = [new WorkOrder(name, "pump", Now.AddDays(-30), MaintenanceAction.Failure) { Meter = 1000 }] });

        Assert.Equal([3, 11], Forecast(fleet, null).ByWeek.Where(week => week.Expected > 0).Select(week => week.Week));
    }

    [Fact]
    public void A_hundred_thousand_assets_are_sampled_and_the_limits_still_cover_the_truth()
    {
        // One pump in four reaches its limit in time.
        var (fleet, loads) = (Of(100_000, Pump with { MaxAge = 1000 }, (name, number) => Asset(name, number % 4 == 0 ? 950 : 10)), 0);

        var forecast = Forecast(fleet with { Load = name => Interlocked.Increment(ref loads) > 0 ? fleet.Load(name) : null! }, null);

        Assert.Equal((AssetSample.MostAssets, 100_000), (loads, forecast.Lives));
        Assert.Equal(25_000, forecast.Expected!.Value, 3 * 274.0);
        Assert.Equal(2 * 1.28 * 274, forecast.P90!.Value - forecast.P10!.Value, 200.0);
    }

    [Fact]
    public void An_empty_fleet_needs_nothing_and_a_wrong_horizon_is_refused()
    {
        var fleet = Of(0, Pump, (name, _) => Asset(name, 1));

        Assert.Equal(0, Forecast(fleet, Model(30)).Expected);
        Assert.Throws<InputException>(() => Forecast(fleet, Model(30), days: 0));
    }

    // The benchmark `forecast` measures the coverage itself, which takes hundreds of forecasts.
    [Fact]
    public void Forecasts_from_telemetry_match_the_demand_of_a_fleet_that_obeys_its_alerts()
    {
        var fleet = new ObeyingFleet(new SimulationOptions(), 1095, ("engine", "cox"), ("alternator", "age"));

        var quarters = Enumerable.Range(0, 5).SelectMany(_ => fleet.ForecastAndRun(90)).ToList();

        Assert.Equal(1, quarters.Sum(quarter => quarter.Forecast.Expected!.Value) / quarters.Sum(quarter => quarter.Demand), 0.15);
        Assert.InRange(quarters.Count(quarter => quarter.Demand >= quarter.Forecast.P10 && quarter.Demand <= quarter.Forecast.P90), 6, 10);
    }

    private static ComponentForecast Forecast(FleetHistory fleet, ComponentModel? model, int days = 90) =>
        DemandForecast.Of(fleet, new Dictionary<string, ComponentModel?> { ["pump"] = model }, new ForecastOptions(days))[0];
}
