using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.Core.Tests;

public sealed class SnapshotTests
{
    private static readonly long Midnight = new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc).Ticks;

    [Fact]
    public void Summary_of_eight_values_matches_algebra()
    {
        double[] values = [4, 2, 4, 9, 5, 5, 4, 7];
        var open = Fold(values.Select((value, minute) => (Minute(minute), new Measurement[] { new("heat", value, false) })));

        var heat = Snapshot.FromBytes(open.ToBytes()).Signal("heat")!;
        Assert.Equal((8, 5.0, 2.0), (heat.Count, heat.Mean, heat.Spread));
        Assert.Equal([new(Minute(0), 4), new(Minute(1), 2), new(Minute(3), 9), new(Minute(6), 4), new Point(Minute(7), 7)],
            new[] { heat.First, heat.Minimum, heat.Maximum, heat.BeforeLast, heat.Last });
        Assert.Equal([1, 5, 2], heat.BinCounts.ToArray());
    }

    [Fact]
    public void Spread_keeps_its_precision_far_from_zero()
    {
        var open = Fold(
            new[] { 1e12 - 1, 1e12 + 1 }.Select((value, minute) => (Minute(minute), new Measurement[] { new("odometer", value, false) })));

        Assert.Equal(1, open.View().Signal("odometer")!.Spread, 1e-6);
    }

    [Fact]
    public void First_value_of_a_measurement_stands_and_other_signals_at_that_time_are_new()
    {
        var open = new OpenSnapshot(0);

        Assert.Equal(1, open.Add(Minute(0), [new("heat", 1, false), new("heat", 2, false)], _ => []));
        Assert.Equal(2, open.Add(Minute(0), [new("heat", 3, false), new("load", 4, false), new("heat", 5, true)], _ => []));
        Assert.Equal((1, 4, 5), (open.View().Signal("heat")!.Mean, open.View().Signal("load")!.Mean, open.View().EventCount("heat")));
    }

    [Fact]
    public void Any_order_with_any_repeats_and_any_saves_between_gives_the_same_snapshot() => Seeded.Cases(300, random =>
    {
        var names = Enumerable.Range(0, random.Next(1, 40)).Select(number => $"s{number}").ToArray();
        var share = random.Next(2) == 0 ? 1 : random.NextDouble();
        var readings = Enumerable.Range(0, random.Next(1, 30))
            .Select(minute => (Time: Minute(minute) + (random.Next(3) * 12_345), Values: names.Where((_, i) => i == 0 || random.NextDouble() < share)
                .Select(name => new Measurement(name, Math.Round(random.NextDouble() * 10, random.Next(3)), IsEvent: name == "s3")).ToArray()))
            .ToArray();

        // Some readings also arrive in part, as the long format sends them.
        var disordered = readings.Concat(readings.Where(_ => random.Next(2) == 0))
            .Concat(readings.Select(reading => (reading.Time, Values: reading.Values.Where(_ => random.Next(3) == 0).Reverse().ToArray())))
            .Where(reading => reading.Values.Length > 0).ToArray();
        random.Shuffle(disordered);
        var open = new OpenSnapshot(0);
        foreach (var (time, values) in disordered)
        {
            open.Add(time, values, _ => [4, 7]);
            open = random.Next(5) == 0 ? OpenSnapshot.FromBytes(open.ToBytes()) : open;
        }

        Assert.Equal(Describe(Fold(readings).View()), Describe(open.View()));
        Assert.Equal(readings.Sum(reading => reading.Values.Length), open.Revision);
    });

    [Fact]
    public void The_times_of_a_day_cost_almost_nothing_if_regular_and_about_two_bytes_each_if_not()
    {
        Measurement[] values = [.. Enumerable.Range(0, 10).Select(number => new Measurement($"signal{number}", number, false))];

        Assert.InRange(Fold(Enumerable.Range(0, 1440).Select(minute => (Minute(minute), values))).ToBytes().Length, 0, 1400);
        var uneven = Enumerable.Range(0, 1440).Select(minute => (Minute(minute) + (minute % 2 * TimeSpan.TicksPerSecond), values));
        Assert.InRange(Fold(uneven).ToBytes().Length, 1440, (2 * 1440) + 1400);
    }

    [Fact]
    public void Stored_times_are_read_as_gaps_and_runs()
    {
        // A gap is its count times four plus its unit, 3 for minutes: 5 minutes, 1 minute, that twice more, and 2 minutes.
        var set = TimeSet.FromPacked([23, 7, 3, 2, 11], last: 10 * TimeSpan.TicksPerMinute);

        Assert.Equal([5, 6, 7, 8, 10], Enumerable.Range(1, 12).Where(minute => set.Contains(minute * TimeSpan.TicksPerMinute)));
    }

    [Fact]
    public void A_set_of_times_holds_what_was_added_and_packs_alike_in_any_order() => Seeded.Cases(300, random =>
    {
        var share = 0.5 + (random.NextDouble() * 0.6);
        var times = Enumerable.Range(0, 300).Where(_ => random.NextDouble() < share).Select(Minute).ToArray();
        var (inOrder, shuffled) = (new TimeSet(), new TimeSet());
        foreach (var time in times)
        {
            inOrder.Add(time);
            inOrder = random.Next(5) == 0 ? inOrder.Copy() : inOrder;
        }

        random.Shuffle(times);
        Array.ForEach(times, shuffled.Add);

        Assert.Equal(inOrder.Packed(), shuffled.Packed());
        Assert.All(Enumerable.Range(-1, 302).Select(Minute), time => Assert.Equal(times.Contains(time), inOrder.Contains(time)));
    });

    [Fact]
    public void Bytes_cut_short_or_from_a_later_release_are_refused()
    {
        var bytes = Fold(Enumerable.Range(0, 3).Select(minute => (Minute(minute), new Measurement[] { new("heat", minute, false) }))).ToBytes();

        Assert.All(
            Enumerable.Range(0, bytes.Length), length => Assert.Throws<InvalidDataException>(() => OpenSnapshot.FromBytes(bytes.AsSpan(0, length))));
        bytes[0]++;
        Assert.Contains("Upgrade", Assert.Throws<InvalidDataException>(() => Snapshot.FromBytes(bytes)).Message);
    }

    private static long Minute(int minute) => Midnight + (minute * TimeSpan.TicksPerMinute);

    private static OpenSnapshot Fold(IEnumerable<(long Time, Measurement[] Values)> readings)
    {
        var open = new OpenSnapshot(0);
        foreach (var (time, values) in readings)
            open.Add(time, values, _ => [4, 7]);
        return open;
    }

    private static string Describe(Snapshot snapshot) => string.Join('\n', snapshot.Summaries.ToArray().Select(summary =>
        (summary.Name, summary.IsEvent, summary.Count, summary.Mean, summary.Spread, summary.First, summary.BeforeLast, summary.Last, summary.Minimum,
            summary.Maximum, string.Join(',', summary.BinCounts.ToArray()))));
}
