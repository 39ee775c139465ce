using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.HazardScorer.Tests;

public sealed class MeterTests
{
    // A reading a day gives each its own snapshot, and one every three hours puts them all in one. Some fall across two.
    private static readonly double[] Spacings = [1, 0.125, 0.4, 7];

    [Theory]
    [InlineData("a reboot", 12, new double[] { 50000, 0, 50012 })]
    [InlineData("a long reboot", 24, new double[] { 50000, 50012, 0, 0, 50024 })]
    [InlineData("a new meter", 34, new double[] { 50000, 50010, 3, 15, 27 })]
    [InlineData("a typing slip", 24, new double[] { 50000, 500120, 50024 })]
    [InlineData("a typing slip at a known pace", 36, new double[] { 50000, 50012, 500240, 50036 })]
    [InlineData("a missing digit", 36, new double[] { 50000, 50012, 5002, 50036 })]
    [InlineData("a jump that is not yet confirmed", 12, new double[] { 50000, 50012, 500240 })]
    [InlineData("a slip typed twice", 0, new double[] { 50000, 500120, 500120 })]
    [InlineData("a confirmed jump", 1024, new double[] { 50000, 50012, 51012, 51024 })]
    [InlineData("a small step back", 20, new double[] { 50000, 50010, 50005, 50007, 50020 })]
    [InlineData("a wrap at 2^24", 30, new double[] { 16777200, 16777210, 4, 14 })]
    [InlineData("a wrap at 2^32", 30, new double[] { 4294967280, 4294967290, 4, 14 })]
    public void Usage_is_right_after(string fault, double gain, double[] values) => Assert.All(Spacings, days =>
    {
        var age = Assert.Single(new Truck().ReadsEvery(days, values).Score().Lives).Status.Age;

        Assert.True(age == values[0] + gain, $"After {fault}, read every {days} days, the gain was {age - values[0]}.");
    });

    [Fact]
    public void A_meter_that_counted_from_zero_for_a_while_and_came_back_counts_nothing_twice() =>
        Assert.Equal(50050, new Truck().ReadsEvery(1, 50000, 50010, 3, 13, 50040, 50050).Score().Lives[0].Status.Age);

    [Theory]
    [InlineData("a first value with a digit too many", 91167, 91498, new double[] { 990996, 91167, 91295, 91498 })]
    [InlineData("a first value that is far too low", 11502, 11522, new double[] { 261, 11502, 11511, 11522 })]
    [InlineData("two slips that confirm each other", 7218, 7281, new double[] { 7218, 7228, 7238, 154767, 154897, 7269, 7281 })]
    [InlineData("three values with a digit missing", 71750, 72010, new double[] { 71750, 71800, 7183, 7188, 7192, 71960, 72010 })]
    public void Later_readings_expose(string fault, double first, double last, double[] values)
    {
        var life = Assert.Single(new Truck().ReadsEvery(3, values).Lives()).Life;

        Assert.True((life.EntryAge, life.Age) == (first, last), $"After {fault} the life ran from {life.EntryAge} to {life.Age}.");
    }

    [Fact]
    public void A_young_meter_that_restarts_is_not_taken_for_a_detour() =>
        Assert.Equal(54, new Truck().ReadsEvery(1, 0, 10, 20, 30, 3, 15, 27).Score().Lives[0].Status.Age);

    [Fact]
    public void Going_on_reading_by_reading_equals_rescoring_whatever_a_counter_reads() => Seeded.Cases(300, random =>
    {
        var (truck, state, day, hours) = (new Truck().Order(4, MaintenanceAction.Planned), Array.Empty<byte>(), 0.0, 5000.0);
        var rules = new ScoringRules(1, truck.Fleet, new Dictionary<string, ServingModel>());
        for (var reading = 0; reading < 30; reading++)
        {
            (day, hours) = (day + random.NextDouble(), random.Next(25) == 0 ? 0 : hours + random.Next(10));
            var history = truck.Reads(day, random.Next(8) switch { 0 => 0, 1 => hours * 10, _ => hours }).History;
            var rescored = Scorer.Rescore(rules, history, [], LatestPeriod.Open, Truck.Day(day));
            var continued = Scorer.Continue(rules, "T1", state, [history.Snapshots[^1]], LatestPeriod.Open, Truck.Day(day)) ?? rescored;

            Assert.Equal(rescored.Lives[0].Status.Age, continued.Lives[0].Status.Age);
            state = continued.State;
        }
    });

    [Fact]
    public void A_jump_raises_no_alert_until_the_next_reading_confirms_it()
    {
        var truck = new Truck { Engine = new Truck().Engine with { MaxAge = 60000 } }.ReadsEvery(1, 50000, 500120);

        Assert.Empty(truck.Score().Alerts);
        Assert.Single(truck.Reads(2, 500130).Score().Alerts);
    }

    [Theory]
    [InlineData(1.0, null)]
    [InlineData(null, "h")]
    public void An_hour_meter_that_gains_millions_is_set_aside_as_a_unit_mistake(double? maxPerHour, string? unit)
    {
        var truck = new Truck { Hours = new SignalSettings { Kind = SignalKind.Counter, MaxPerHour = maxPerHour, Unit = unit } };

        var scored = truck.ReadsEvery(1.0 / 24, 100, 3_600_100, 7_200_100).Score();

        Assert.Equal(100, scored.Lives[0].Status.Age);
        Assert.Equal([FindingKind.ImpossibleGain, FindingKind.ImpossibleGain], scored.Findings.Select(finding => finding.Kind));
        Assert.Contains("unit mistake", scored.Findings[0].Reason);
        Assert.Equal(103, truck.Reads(3.0 / 24, 103).Score().Lives[0].Status.Age);
    }

    [Fact]
    public void A_used_meter_with_a_higher_reading_adds_only_what_it_counts_from_then()
    {
        var truck = new Truck { Hours = new SignalSettings { Kind = SignalKind.Counter, MaxPerHour = 1 } };

        Assert.Equal(130, truck.ReadsEvery(1, 100, 110, 9000, 9010, 9020).Score().Lives[0].Status.Age);
    }

    [Fact]
    public void A_work_order_is_read_on_the_meter_of_its_time()
    {
        var lives = new Truck().ReadsEvery(1, 50000, 50010, 0, 10, 20, 30).Order(3.5, MaintenanceAction.Failure, meter: 14).Lives();

        Assert.Equal([50024, 16], lives.Select(history => history.Life.Age));
    }

    [Fact]
    public void Usage_never_falls_from_one_period_to_the_next_whatever_a_counter_reads() => Seeded.Cases(200, random =>
    {
        var values =
            Enumerable.Range(0, random.Next(1, 25)).Select(_ => random.NextDouble() * random.Next(3) switch { 0 => 0, 1 => 100, _ => 1e6 }).ToArray();
        var ages = new Truck().ReadsEvery(1, values).Lives()[0].Periods.Select(period => period.Age).ToList();

        Assert.NotEmpty(ages);
        Assert.Equal(ages.Order(), ages);
    });

    [Fact]
    public void Lone_glitches_in_a_steady_counter_change_nothing() => Seeded.Cases(200, random =>
    {
        var values = Enumerable.Range(0, 40).Select(day => 20_000.0 + (12 * day) + random.Next(6)).ToArray();
        for (var day = 2 + random.Next(3); day < values.Length - 1; day += 2 + random.Next(5))
            values[day] = random.Next(3) switch { 0 => 0, 1 => values[day] * 10, _ => Math.Floor(values[day] / 10) };

        Assert.Equal(values[^1], new Truck().ReadsEvery(1, values).Score().Lives[0].Status.Age);
    });
}
