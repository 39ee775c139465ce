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
    public void Usage_never_falls_whatever_a_counter_reads() => Seeded.Cases(200, random =>
    {
        var values = Enumerable.Range(0, random.Next(1, 25)).Select(_ => random.NextDouble() * random.Next(3) switch { 0 => 0, 1 => 100, _ => 1e6 }).ToArray();
        var ages = values.Select((_, last) => new Truck().ReadsEvery(1, values[..(last + 1)]).Score().Lives[0].Status.Age).ToList();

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
