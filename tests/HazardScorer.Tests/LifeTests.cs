using Survival.Contracts;
using Survival.Core.Records;
using Survival.Models.Lives;
using static Survival.Contracts.MaintenanceAction;

namespace Survival.HazardScorer.Tests;

public sealed class LifeTests
{
    private static readonly ComponentSettings OnCalendar = new() { Costs = new Costs(1, 10) };

    [Fact]
    public void A_first_life_began_at_clock_zero_and_enters_at_the_first_reading() =>
        Assert.Equal([(900, 930, LifeEnd.Running)], Spans(new Truck().ReadsEvery(1, 900, 910, 920, 930)));

    [Fact]
    public void The_meter_decides_ages_and_without_one_the_clock_is_interpolated() => Assert.Equal(
        [(0, 12, LifeEnd.Failed), (0, 23, LifeEnd.Planned), (0, 15, LifeEnd.Running)],
        Spans(new Truck().ReadsEvery(1, 0, 10, 20, 30, 40, 50).Order(1.5, Failure, meter: 12).Order(3.5, Planned)));

    [Fact]
    public void A_meter_with_a_digit_too_many_gives_way_to_the_telemetry()
    {
        var truck = new Truck().ReadsEvery(1, 1000, 1010, 1020).Order(1.5, Failure, meter: 10150);

        Assert.Equal([(1000, 1015, LifeEnd.Failed), (0, 5, LifeEnd.Running)], Spans(truck));
        Assert.Equal(FindingKind.MeterContradicted, Assert.Single(truck.Score().Findings).Kind);
    }

    [Fact]
    public void The_period_of_a_replacement_feeds_neither_life()
    {
        var lives = new Truck().ReadsEvery(1, 0, 10, 20, 30, 40).Order(2.5, Failure).Lives();

        Assert.Equal([0, 10], lives[0].Periods.Select(period => period.Age));
        Assert.Equal([(5, 5, 5), (15, 10, 10)], lives[1].Periods.Select(period => (period.Age, period.ClockGain, period.Counters.Single().Gain)));
    }

    [Fact]
    public void Two_replacements_at_one_time_are_one_and_failure_wins() => Assert.Equal(
        [(0, 10, LifeEnd.Failed), (0, 10, LifeEnd.Running)],
        Spans(new Truck().ReadsEvery(1, 0, 10, 20).Order(1, Planned).Order(1, Failure).Order(1, Install)));

    [Fact]
    public void Failed_and_removed_leaves_the_position_empty_until_an_install() => Assert.Equal(
        [(0, 10, LifeEnd.Failed), (0, 10, LifeEnd.Running)],
        Spans(new Truck().ReadsEvery(1, 0, 10, 20, 30, 40).Order(1, Removed).Order(1, Failure).Order(3, Install)));

    [Fact]
    public void Found_failed_is_an_interval_from_the_last_inspection()
    {
        var life = new Truck().ReadsEvery(1, 0, 10, 20, 30).Order(0.5, Inspected).Order(1.5, Inspected).Order(3, FoundFailed).Lives()[0].Life;

        Assert.Equal((LifeEnd.FoundFailed, 15, 30), (life.End, life.LastWorkingAge, life.Age));
    }

    [Fact]
    public void Lives_before_the_telemetry_count_from_age_zero_and_the_one_across_its_start_is_truncated()
    {
        var truck = new Truck().ReadsEvery(1, 900, 910).Order(-60, Failure, meter: 300).Order(-30, Planned);

        Assert.Equal([(0, 300, LifeEnd.Failed), (0, 300, LifeEnd.Planned), (300, 310, LifeEnd.Running)], Spans(truck));
        Assert.Equal([false, false, true], truck.Lives().Select(history => history.Life.IsMonitored));
    }

    [Fact]
    public void With_nothing_else_known_the_clock_runs_back_at_its_early_pace() =>
        Assert.Equal([(200, 220, LifeEnd.Running)], Spans(new Truck().ReadsEvery(1, 900, 910, 920).Order(-20, Install)));

    [Fact]
    public void On_the_calendar_a_quiet_asset_is_censored_at_its_last_reading_and_shown_as_silent()
    {
        var truck = new Truck { Engine = OnCalendar, Record = new AssetRecord("T1") { InService = Truck.Day(-5) } }.ReadsEvery(1, 0, 10, 20);

        Assert.Equal([(5, 7, LifeEnd.Running)], Spans(truck));
        Assert.Equal([LifeState.Unscored, LifeState.Silent], new[] { 4.9, 5.1 }.Select(day => truck.Score().Lives[0].At(Truck.Day(day)).State));
    }

    [Fact]
    public void An_asset_without_telemetry_ages_by_the_calendar_and_is_never_silent()
    {
        var truck = new Truck { Engine = OnCalendar }.Order(10, Failure).Order(40, Failure);

        Assert.Equal([(0, double.NaN, LifeEnd.Failed), (0, 30, LifeEnd.Failed), (0, 60, LifeEnd.Running)], Spans(truck));
        Assert.Null(truck.Score().Lives[0].SilentAfter);
    }

    [Fact]
    public void Each_position_has_its_own_lives()
    {
        var truck = new Truck { Engine = new Truck().Engine with { Positions = ["left", "right"] } }.ReadsEvery(1, 0, 10, 20)
            .Order(1, Failure, position: "left");

        Assert.Equal([("left", 10), ("right", 20)], truck.Score().Lives.Select(life => (life.Status.Position, life.Status.Age)));
    }

    [Fact]
    public void A_component_needs_its_clock_and_its_attributes()
    {
        var only793 = new Truck().Engine with { AppliesTo = new Dictionary<string, IReadOnlyList<string>> { ["model"] = ["793F"] } };
        var record = new AssetRecord("T1") { Attributes = new Dictionary<string, string> { ["model"] = "793F" } };

        Assert.Empty(new Truck().Reads(0, 90, "coolant").Lives());
        Assert.Empty(new Truck { Engine = only793 }.Reads(0, 5).Lives());
        Assert.Single(new Truck { Engine = only793, Record = record }.Reads(0, 5).Lives());
    }

    [Fact]
    public void A_reading_1024_weeks_early_is_set_aside_and_ages_nothing()
    {
        var scored = new Truck { Engine = OnCalendar }.ReadsEvery(1, 0, 10, 20).Reads(1.5 - (1024 * 7), 15).Score();

        Assert.Equal(2, scored.Lives[0].Status.Age);
        Assert.Contains("1,024 weeks", Assert.Single(scored.Findings).Reason);
    }

    private static IEnumerable<(double Entry, double Age, LifeEnd End)> Spans(Truck truck) =>
        truck.Lives().Select(history => (Math.Round(history.Life.EntryAge, 6), Math.Round(history.Life.Age, 6), history.Life.End));
}
