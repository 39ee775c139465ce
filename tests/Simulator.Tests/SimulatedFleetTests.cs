using Survival.Contracts;
using Survival.Core;

namespace Survival.Simulator.Tests;

public class SimulatedFleetTests
{
    private static readonly SimulationOptions Small = new() { Assets = 10 };

    [Fact]
    public void A_seed_decides_every_record()
    {
        static string Records(int seed) => Json.Write(new SimulatedFleet(Small with { Seed = seed }).Run(100));

        Assert.Equal(Records(7), Records(7));
        Assert.NotEqual(Records(7), Records(8));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Disorder_delays_and_repeats_records_but_loses_and_changes_none(int seed)
    {
        var tidy = new SimulatedFleet(Small with { Seed = seed, Disorder = false }).Run(500);
        var fleet = new SimulatedFleet(Small with { Seed = seed });
        var days = fleet.Stream(500).ToList();
        var readings = days.SelectMany(day => day.Readings).ToList();

        Assert.Equal(tidy.Readings.Select(Json.Write).ToHashSet(), readings.Select(Json.Write).ToHashSet());
        Assert.Equal(tidy.WorkOrders.OrderBy(order => order.Id), days.SelectMany(day => day.WorkOrders).OrderBy(order => order.Id));
        Assert.True(readings.Count > tidy.Readings.Count);
        Assert.Contains(readings.Distinct().GroupBy(reading => reading.Asset), asset => !asset.SequenceEqual(asset.OrderBy(reading => reading.Time)));
        Assert.Contains(days.Index(), day => day.Item.WorkOrders.Any(order => order.Time < Small.Start.AddDays(day.Index - 2)));
        Assert.All(readings, reading => Assert.True(reading.Time < fleet.Now));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(SimulationOptions.MostReadingsPerDay)]
    public void Readings_keep_within_the_limits_of_the_fleet_file(int readingsPerDay)
    {
        var fleet = new SimulatedFleet(new SimulationOptions { Assets = 1, ReadingsPerDay = readingsPerDay, Disorder = false });
        var readings = fleet.Run(10_000 / readingsPerDay).Readings;

        foreach (var (before, after) in readings.Zip(readings.Skip(1)))
            Assert.InRange(after.Signals[HaulTruck.EngineHours] - before.Signals[HaulTruck.EngineHours], 0, (after.Time - before.Time).TotalHours);
        foreach (var (name, signal) in fleet.Settings.Signals.Where(pair => pair.Value.Range is not null))
            Assert.All(readings, reading => Assert.InRange(reading.Signals[name], signal.Range!.Minimum, signal.Range.Maximum));
    }

    [Fact]
    public void How_often_trucks_report_does_not_change_what_happens_to_them()
    {
        static IEnumerable<WorkOrder> Orders(int perDay) =>
            new SimulatedFleet(Small with { ReadingsPerDay = perDay }).Run(600).WorkOrders.OrderBy(order => order.Id);

        Assert.Equal(Orders(1), Orders(5));
    }

    [Fact]
    public void An_obeyed_alert_replaces_the_part_after_its_lead_time_and_only_once()
    {
        var fleet = new SimulatedFleet(Small);
        fleet.Run(30);
        var life = fleet.Running("T01", HaulTruck.Engine);
        var due = new LifeStatus { Asset = life.Asset, Component = life.Component, InstalledAt = life.InstalledAt, Age = life.Age };

        fleet.Obey(due);
        var order = Assert.Single(fleet.Run(20).WorkOrders, order => order.Component == HaulTruck.Engine);
        fleet.Obey(due);

        Assert.Equal(MaintenanceAction.Planned, order.Action);
        Assert.Equal(due.Age + 100, order.Meter!.Value, tolerance: 1e-3);
        Assert.Equal(252_000, life.Cost);
        Assert.DoesNotContain(fleet.Run(20).WorkOrders, later => later.Component == HaulTruck.Engine);
    }

    [Fact]
    public void A_part_that_is_left_alone_fails_at_the_age_foretold()
    {
        var fleet = new SimulatedFleet(Small with { ReadingsPerDay = 1 });
        var foretold = fleet.Lives.ToDictionary(life => life, life => life.FailureAge);
        fleet.StopPlannedReplacements();
        var orders = fleet.Run(4000).WorkOrders;

        Assert.All(orders, order => Assert.Equal(MaintenanceAction.Failure, order.Action));
        Assert.All(foretold, pair => Assert.Equal(pair.Value, pair.Key.End!.Meter!.Value, tolerance: 1e-3));
    }

    [Fact]
    public void The_workshop_replaces_old_parts_unless_told_not_to()
    {
        static bool AnyPlanned(SimulationOptions options) =>
            new SimulatedFleet(options).Run(1500).WorkOrders.Any(order => order.Action == MaintenanceAction.Planned);

        Assert.True(AnyPlanned(Small));
        Assert.False(AnyPlanned(Small with { PlannedReplacements = false }));
    }
}
