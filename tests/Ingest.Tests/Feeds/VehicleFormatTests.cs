using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using static Survival.Ingest.Tests.Feeds.Decoded;

namespace Survival.Ingest.Tests.Feeds;

public class VehicleFormatTests
{
    [Theory]
    [InlineData(Samples.Rfms)]
    [InlineData(Samples.Status)]
    public void An_rfms_status_is_a_reading_at_the_time_that_it_was_made(string text)
    {
        var reading = File(text).Only;
        Is(
            reading, "V1", "2026-03-01T08:00:00.1234567Z", ("odometer", 1500.25), ("fuel_used", 2.5), ("speed", 81),
            ("engine_speed_class_0_to_400_hours", 2), ("engine_speed_class_400_to_max_km", 1.5));
        Assert.Equal(new Dictionary<string, int> { ["trigger_tell_tale"] = 1, ["telltale_engine_oil_red"] = 1, ["telltale_turbo_yellow"] = 1 },
            reading.Events);
        Assert.Equal(SignalKind.Counter, FeedSignals.Settings("engine_speed_class_0_to_400_hours")!.Kind);
    }

    [Fact]
    public void A_page_may_be_longer_than_a_record()
    {
        var page = Samples.Rfms.Replace(Samples.Status, string.Join(',', Enumerable.Repeat(Samples.Status, 2000)));
        Assert.True(page.Length > Limits.RecordBytes);
        Assert.Equal(2000, File(page).Readings.Count);
        Assert.Equal(2000, Message(FeedFormat.Json, page).Readings.Count);
    }

    [Fact]
    public void Traccar_is_converted_and_its_housekeeping_left_out()
    {
        var reading = Message(FeedFormat.Traccar, Samples.Traccar).Only;
        Is(
            reading, "0356", "2026-03-01T08:00:00Z", ("latitude", 1.5), ("longitude", 2.5), ("altitude", 30), ("speed", 18.52), ("engine_hours", 1.5),
            ("odometer", 2.5), ("gps_distance", 2.6), ("device_temp", 31));
        Assert.Equal(["alarm_hardBraking", "alarm_lowPower", "fault_P0100", "fault_P0217"], reading.Events.Keys);
    }

    [Theory]
    [InlineData("\"valid\":true", "\"valid\":false")]
    [InlineData("\"outdated\":false", "\"outdated\":true")]
    public void Traccar_without_a_fix_gives_the_sensors_and_no_place(string sound, string unsound) => Assert.Equal(
        ["engine_hours", "odometer", "gps_distance", "device_temp"], File(Samples.Traccar.Replace(sound, unsound)).Only.Signals.Keys);

    [Theory]
    [InlineData("", "\"31.5\"", 31.5)]
    [InlineData("// saved by hand\n", "31", 31)]
    [InlineData("```json\n", "NaN", double.NaN)]
    public void Copies_made_by_people_and_scripts_are_recognised(string before, string temperature, double expected) =>
        Assert.Equal(expected, File(before + Samples.Traccar.Replace(":31,", $":{temperature},")).Only.Signals["device_temp"]);

    [Fact]
    public void A_traccar_event_is_an_event() => Assert.Equal(
        ["event_deviceOverspeed"],
        File("""{"event":{"type":"deviceOverspeed","eventTime":"2026-03-01T08:00:00Z"},"device":{"uniqueId":"7"}}""").Only.Events.Keys);

    [Fact]
    public void A_broken_line_of_a_log_costs_only_itself()
    {
        var decoded = File(string.Join('\n', Samples.Traccar[..90], Samples.Traccar, "garbage", Samples.Traccar, """{"error":"busy"}"""));
        Assert.Equal(2, decoded.Readings.Count);
        Assert.Equal([1L, 3, 5], decoded.Rejections.Select(rejection => rejection.Line!.Value));
    }

    [Fact]
    public void A_log_may_be_longer_than_a_request()
    {
        var padded = Samples.Traccar.Replace("8931", new string('8', 500_000));
        var decoded = File(string.Join('\n', Enumerable.Repeat(padded, 70).Append("{\"position\":")));
        Assert.Equal((70, 71L), (decoded.Readings.Count, Assert.Single(decoded.Rejections).Line!.Value));
    }

    [Theory]
    [InlineData("ISO 15143-3", "iso15143")]
    [InlineData("iso15143", "iso15143")]
    [InlineData("AEMP", "iso15143")]
    [InlineData("aemp-2.0", "iso15143")]
    [InlineData("rFMS", "rfms")]
    [InlineData("Traccar", "traccar")]
    public void Formats_have_the_obvious_spellings(string name, string format) => Assert.Equal(format, Words.Of(FeedFormats.Parse(name)));

    [Theory]
    [InlineData(Samples.Traccar, "rfms", "It looks like the format traccar")]
    [InlineData(Samples.Rfms, "aemp", "It looks like the format rfms")]
    [InlineData("""{"asset":"T1","time":"2026-03-01","signals":{"a":1}}""", "traccar", "This is not Traccar")]
    [InlineData("asset,time\nT1,2026-03-01", "rfms", "not a JSON object or an XML document")]
    [InlineData("<Error><Message>Token expired</Message></Error>", "aemp", "error message, and has no readings: Token expired")]
    [InlineData(Samples.Rfms, "fms", "'fms' is not a format")]
    public void The_wrong_format_is_explained(string text, string format, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => File(text, Options(format))).Message);

    [Fact]
    public void Flat_exports_with_vendors_words_are_not_taken_for_feeds()
    {
        var reading = File("""{"vin":"V1","time":"2026-03-01T08:00:00Z","position":3,"device":4,"vehicleStatuses":5}""").Only;
        Assert.Equal(5, reading.Signals["vehicleStatuses"]);
    }

    [Fact]
    public void A_message_may_hold_an_array_of_our_own_records()
    {
        var decoded = Message(FeedFormat.Json,
            """[{"asset":"A","time":"2026-03-01","signals":{"x":1}},{"asset":"B"},{"asset":"C","time":"2026-03-01","signals":{"x":1}}]""");
        Assert.Equal(["A", "C"], decoded.Readings.Select(reading => reading.Asset));
        Assert.Equal((RejectionScope.Record, "B"), (Assert.Single(decoded.Rejections).Scope, decoded.Rejections[0].Asset));
    }

    [Fact]
    public void The_manual_lists_every_signal()
    {
        var manual = System.IO.File.ReadAllText(Repository.File("docs/feed-signals.md"));
        Assert.DoesNotContain(FeedSignals.All.Keys, name => !manual.Contains($"`{name}`", StringComparison.Ordinal));
    }
}
