using System.Globalization;
using System.Text;
using Survival.Contracts;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tests;

public class CellTests
{
    [Theory]
    [InlineData("2026-03-14 15:09:26")]
    [InlineData("2026-03-14t15:09:26.000z")]
    [InlineData("2026-03-14T20:39:26+05:30")]
    [InlineData("2026-03-14 11:09:26 -0400")]
    [InlineData("2026-03-14 16:09:26+01")]
    [InlineData("2026-03-14T16:09:26+01:00[Europe/Berlin]")]
    [InlineData("2026-03-14 16:09:26 CET")]
    [InlineData("20260314T150926Z")]
    [InlineData("20260314150926")]
    [InlineData("2026/3/14 15:09:26 UTC")]
    [InlineData("14/03/2026 15:09:26")]
    [InlineData("3/14/26 3:09:26 PM")]
    [InlineData("14.03.2026 15.09.26")]
    [InlineData("14-MAR-26 15:09:26")]
    [InlineData("14. März 2026 15:09:26")]
    [InlineData("March 14th, 2026 at 3:09:26 p.m.")]
    [InlineData("Sat, 14 Mar 2026 15:09:26 GMT")]
    [InlineData("Sat Mar 14 15:09:26 UTC 2026")]
    [InlineData("2026年3月14日 15:09:26")]
    [InlineData("1773500966")]
    [InlineData("1773500966000")]
    [InlineData("1.773500966e15")]
    [InlineData("1773500966000000000")]
    [InlineData("46095.63155")]
    [InlineData("46095,6315509259")]
    public void Every_spelling_of_a_time_is_one_instant(string time) =>
        Assert.Equal(["a 2026-03-14 15:09:26 v=1"], Loaded.From($"asset;time;v\na;{time};1").Lines);

    [Theory]
    [InlineData("2026-02-30")]
    [InlineData("2026-03-14 25:00")]
    [InlineData("2026-03-14 13:00 PM")]
    [InlineData("2026-03-14 10:00 CST")]
    [InlineData("14 March")]
    [InlineData("15:09")]
    [InlineData("42")]
    [InlineData("yesterday")]
    public void What_is_not_a_whole_date_is_rejected(string time) =>
        Assert.Contains("is not a date", Assert.Single(Loaded.From($"asset,time,v\na,2026-01-01,1\na,{time},1").Rejections).Reason);

    [Fact]
    public void Elapsed_hours_are_not_taken_for_serial_dates() => Assert.Empty(Loaded.From("asset,time,v\na,5,1\na,900,1\na,45000,1").Readings);

    [Fact]
    public void Day_and_month_are_settled_by_a_date_anywhere_in_the_file_or_by_the_flag()
    {
        var doubtful = "asset,time,v\n" + string.Concat(Enumerable.Repeat("a,01/02/2026,1\n", 5000));
        Assert.Contains("--date-order", Loaded.Refusal(doubtful));
        Assert.Equal(2, Loaded.From(doubtful + "a,13/02/2026,1").Readings[0].Time.Month);
        Assert.Equal(1, Loaded.From(doubtful + "a,02/13/2026,1").Readings[0].Time.Month);
        Assert.Equal(1, Loaded.From(doubtful, options: Loaded.With(new FileMapping { DateOrder = "mdy" })).Readings[0].Time.Month);
        Assert.Contains("others with the month first", Loaded.Refusal(doubtful + "a,13/02/2026,1\na,02/13/2026,1"));
        Assert.Contains("year first or last", Loaded.Refusal("asset,time,v\na,26/01/15,1\na,26/01/16,1"));
    }

    [Fact]
    public void A_decimal_mark_is_settled_by_a_number_anywhere_in_the_file_or_by_the_flag()
    {
        var doubtful = "asset;time;v;w\n" + string.Concat(Enumerable.Repeat("a;2026-01-01;1.234;7\n", 5000));
        Assert.Contains("--decimal", Loaded.Refusal(doubtful));
        Assert.Equal(1234, Loaded.From(doubtful + "a;2026-01-01;5;0,5").Readings[0].Signals["v"]);
        Assert.Equal(1.234, Loaded.From(doubtful + "a;2026-01-01;0.5;1").Readings[0].Signals["v"]);
        Assert.Equal(1234, Loaded.From(doubtful, options: Loaded.With(new FileMapping { DecimalMark = "comma" })).Readings[0].Signals["v"]);
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(10, true)]
    [InlineData(60, false)]
    [InlineData(60, true)]
    public void Local_times_across_both_clock_changes_are_the_instants_that_they_were(int minutesApart, bool newestFirst)
    {
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var instants = new[] { new DateTime(2025, 3, 29, 20, 0, 0), new DateTime(2025, 10, 25, 20, 0, 0) }
            .SelectMany(start => Enumerable.Range(0, 600 / minutesApart).Select(step => start.AddMinutes(step * minutesApart)))
            .SelectMany(time => new[] { (Time: time, Signal: "oil"), (Time: time, Signal: "air") }).ToList();
        if (newestFirst)
            instants.Reverse();
        var text = "asset,time,signal,value\n"
            + string.Join('\n', instants.Select(row => $"a,{TimeZoneInfo.ConvertTimeFromUtc(row.Time, berlin):s},{row.Signal},1"));
        var loaded = Loaded.From(text, options: Loaded.Options with { Fleet = new FleetSettings { TimeZone = "Europe/Berlin" } });
        Assert.Equal(instants.Select(row => row.Time), loaded.Readings.Select(reading => reading.Time.UtcDateTime));
    }

    [Theory]
    [InlineData("asset,Date,Time,v\na,14.03.2026,16:09,1")]
    [InlineData("asset,Read Date,Read Time,v\na,2026-03-14,4:09 PM,1")]
    [InlineData("asset,date,time,v\na,46095,0.67292,1")]
    [InlineData("asset,Time (UTC),v\na,2026-03-14 15:09,1")]
    [InlineData("asset,time,time zone,v\na,2026-03-14 11:09,America/New_York,1")]
    public void A_time_may_be_spread_over_columns(string text) => Assert.Equal(
        ["a 2026-03-14 15:09:00 v=1"],
            Loaded.From(text, options: Loaded.Options with { Fleet = new FleetSettings { TimeZone = "Europe/Berlin" } }).Lines);

    [Fact]
    public void Quick_numbers_are_the_runtimes_to_the_last_bit() => Seeded.Cases(20_000, random =>
    {
        var text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 16)))
            .ToString($"{"FFE"[random.Next(3)]}{random.Next(16)}", CultureInfo.InvariantCulture);
        Assert.True(NumberText.TryPlain(Encoding.UTF8.GetBytes(text), NumberText.Point, out var value));
        Assert.Equal(BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)), BitConverter.DoubleToInt64Bits(value));
    });

    [Fact]
    public void Numbers_and_dates_read_back_from_each_cultures_spelling() => Seeded.Cases(300, random =>
    {
        var culture = CultureInfo.GetCultureInfo(
            random.GetItems(["en-US", "en-GB", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR", "ja-JP", "fi-FI"], 1)[0]);
        var rows = Enumerable.Range(0, 30).Select(day => (
            Time: new DateTime(2025, 5, 1).AddDays(day).AddSeconds(random.Next(86_400)),
            Value: Math.Round((random.NextDouble() - 0.3) * Math.Pow(10, random.Next(8)), 2))).ToList();
        var loaded =
            Loaded.From("asset\ttime\tv\n" + string.Join('\n', rows.Select(row => string.Create(culture, $"a\t{row.Time:G}\t{row.Value:N2}"))));
        Assert.Equal(rows, loaded.Readings.Select(reading => (reading.Time.UtcDateTime, reading.Signals["v"])));
    });
}
