using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Features;
using Survival.Refit.Drift;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;
using static Survival.Refit.Tests.Forecasts.WorkOrderFleet;

namespace Survival.Refit.Tests.Drift;

public sealed class DriftCheckTests
{
    // qgamma(0.005, n) and qgamma(0.995, n + 1) in R.
    [Theory]
    [InlineData(0, 0, 5.298317)]
    [InlineData(10, 3.716922, 21.39783)]
    [InlineData(100, 76.1205, 128.7606)]
    public void The_limits_are_the_exact_Poisson_ones(int count, double low, double high)
    {
        Assert.Equal(low, DriftCheck.PoissonLimits(count).Low, 1e-3);
        Assert.Equal(high, DriftCheck.PoissonLimits(count).High, 1e-3);
    }

    [Theory]
    [InlineData(3, 1, "Steady")]
    [InlineData(40, 20, "MoreFailures")]
    [InlineData(5, 20, "FewerFailures")]
    [InlineData(46, 68, "Steady")]
    [InlineData(110_000, 100_000, "Steady")]
    [InlineData(0, 0, "Steady")]
    public void The_alarm_needs_a_difference_that_is_both_certain_and_large(int observed, double expected, string state) =>
        Assert.Equal(state, DriftCheck.Judge("pump", Now, observed, expected, []).State.ToString());

    [Fact]
    public void Only_what_came_after_the_refit_counts()
    {
        // Ten assets ran all 50 days since the refit, and one entered service 20 days ago: 520 days at one failure in 100.
        var fleet = Of(11, Pump, (name, number) => number == 10 ? Asset(name, 20) : Asset(name, 400, number < 3 ? [200, 30, 10] : [60]));

        var drift = Check(fleet, new Dictionary<string, ComponentModel> { ["pump"] = Model(meanLife: 100, daysOld: 50) })[0];

        Assert.Equal(6, drift.Observed);
        Assert.Equal(5.2, drift.Expected, 1e-9);
    }

    [Fact]
    public void A_gauge_that_changes_its_unit_is_named_and_a_constant_one_is_not()
    {
        var fleet = new RecordedFleet(new FleetSettings { Components = new Dictionary<string, ComponentSettings> { ["pump"] = Pump } });
        for (var ago = 0; ago < 100; ago++)
            fleet.Add(
                new Reading("A", Now.AddDays(-ago)) { Signals = new Dictionary<string, double> { ["heat"] = ago < 20 ? 194 : 90, ["level"] = 0.1 } });
        var model = new ComponentModel(ModelKinds.Age, ComponentSettings.Calendar, Policy.Never, Model(100).Population)
        {
            TrainedTo = Now.AddDays(-50),
            Ranges = [new TrainingRange("level", 0.1f, 0.1f), new TrainingRange("heat", 70, 110), new TrainingRange("gone", 0, 1)],
        };

        var signals = Check(fleet.History, new Dictionary<string, ComponentModel> { ["pump"] = model })[0].Signals;

        Assert.Equal([("heat", 0.4, true), ("level", 0, false), ("gone", null, false)],
            signals.Select(signal => (signal.Signal, signal.ShareOutside, signal.OutOfRange)));
    }

    [Fact]
    public void A_doubled_hazard_raises_the_alarm_and_an_unchanged_fleet_does_not()
    {
        var options = new SimulationOptions { ReadingsPerDay = 1, Disorder = false };
        var (unchanged, doubled) = (new SimulatedFleet(options), new SimulatedFleet(options with { Shift = new HazardShift(1095, 2) }));
        var fleet = new RecordedFleet(unchanged.Settings).Add(unchanged.Run(1095));
        var models = new[] { (Component: "engine", Model: "boosted"), (Component: "alternator", Model: "age") }.ToDictionary(
            pair => pair.Component, pair => Refitter.Run(
                fleet.History, pair.Component, new RefitOptions { Model = pair.Model }, null, TestContext.Current.CancellationToken).Model!);

        // Two years: one brings these 60 trucks only about 50 engine failures, which is at the edge of what 99% limits can tell.
        var before = Check(fleet.Add(unchanged.Run(730)).History, models);
        var after = Check(new RecordedFleet(doubled.Settings).Add(doubled.Run(1095 + 730)).History, models);

        Assert.All(before, drift => Assert.False(drift.Alarm || drift.Signals.Any(signal => signal.OutOfRange), drift.ToString()));
        Assert.All(after, drift => Assert.True(drift.State == DriftState.MoreFailures, drift.ToString()));
    }

    private static IReadOnlyList<ComponentDrift> Check(FleetHistory fleet, Dictionary<string, ComponentModel> models) =>
        DriftCheck.Of(fleet, models, cancel: TestContext.Current.CancellationToken);
}
