using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using static Survival.Ingest.Tests.Feeds.Decoded;

namespace Survival.Ingest.Tests.Feeds;

/// <summary>Vendors' own payloads. The expected values are read off the files, and converted by the units' definitions.</summary>
public class PublicPayloadTests
{
    [Fact]
    public void Bell_gives_a_reading_for_each_time_and_none_at_the_snapshots()
    {
        var readings = Read("iso15143/bell_fleet.xml").Readings;
        Assert.Equal(2, readings.Count);
        Is(readings[0], "IS 532", "2026-11-19T22:00:00Z", ("engine_hours", 29144.8), ("idle_hours", 4745.47), ("load_count", 50868), ("def_level", 0),
            ("engine_running", 1));
        Is(readings[1], "IS 532", "2026-11-20T10:00:01Z", ("latitude", -25.9777), ("longitude", 29.5014));
    }

    [Fact]
    public void Bosch_gives_a_page_an_empty_page_and_a_series_without_zones()
    {
        var page = Read("iso15143/bosch_fleet_page1.json").Readings;
        Assert.Equal(["sn50123", "sn50123", "sn50123", "sn50456", "sn50456", "sn50456"], page.Select(reading => reading.Asset));
        Is(page[3], "sn50456", "2022-09-23T17:17:38.342Z", ("fuel_used", 730));
        Is(page[4], "sn50456", "2022-09-23T17:17:38.343Z", ("engine_hours", 162));
        Is(page[5], "sn50456", "2022-09-23T17:17:39.666Z", ("latitude", 48.479507), ("longitude", 8.929208), ("altitude", 424));
        Assert.Empty(Read("iso15143/bosch_fleet_page2_empty.json").Readings);

        var series = Read("iso15143/bosch_timeseries_hours.json").Readings;
        Assert.Equal([3, 13, 23, 33, 43], series.Select(reading => reading.Signals["engine_hours"]));
        Is(series[4], "sn50123", "2022-09-23T17:15:43Z", ("engine_hours", 43));
    }

    [Fact]
    public void Aemp_1_2_has_a_duration_and_miles() => Is(
        Read("iso15143/gpsinsight_aemp_v1_2.xml").Only, "1GKS1MEF3CR123457", "2021-09-28T15:35:31Z",
        ("engine_hours", 31 + (123 / 3600.0)), ("odometer", 116503.2 * 1.609344), ("latitude", 33.9196603), ("longitude", -98.295121),
            ("altitude", 0));

    [Fact]
    public void Samsara_wraps_its_fleet() =>
        Is(Read("iso15143/samsara_fleet.json").Only, "494123", "2019-06-13T19:08:25Z", ("latitude", 12.34), ("longitude", 12.34));

    [Fact]
    public void The_full_rfms_status_is_converted_and_every_signal_is_in_the_catalogue()
    {
        var reading = Read("rfms/v4_vehiclestatuses_from_spec_examples.json").Only;
        Assert.Equal(("ABC12345678901234", At("2019-04-04T16:42:48Z")), (reading.Asset, reading.Time));
        HasSignals(
            reading, ("odometer", 34567.891), ("engine_hours", 1234.3), ("fuel_used", 7890.123), ("energy_used", 123456.789), ("speed", 54.3),
            ("coolant_temperature", 90), ("brake_pressure_1", 512), ("charging_power", 3.5), ("moving_hours", 123456 / 3600.0),
                ("axle_load_1", 4556.5),
            ("acceleration_class_-1.1_to_-0.9_hours", 23456 / 3600.0), ("pto_active_class_wheelbased_speed_over_zero_hours", 12345 / 3600.0));
        Assert.Equal(17, reading.Signals.Keys.Count(name => name.Contains("_class_", StringComparison.Ordinal)));
        Assert.Equal(["axle_load_1"], reading.Signals.Keys.Where(name => FeedSignals.Settings(name) is null));
        Assert.Equal(["telltale_fuel_level_yellow", "trigger_ignition_on"], reading.Events.Keys.Order());
    }

    [Fact]
    public void An_rfms_status_without_values_is_a_sign_of_life()
    {
        var reading = Read("rfms/v4_minimal_captured.json").Only;
        Is(reading, "YV2E4C3A5VB180691", "2026-10-10T08:37:16.739Z");
        Assert.Equal(["trigger_timer"], reading.Events.Keys);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("rfms")]
    [InlineData("aemp")]
    public void An_error_body_is_quoted(string? format)
    {
        var bytes = System.IO.File.ReadAllBytes(Repository.PublicData("formats/rfms/v4_error_from_spec_examples.json"));
        const string Said = "UnsupportedAcceptParameter: The provided accept parameter is not supported";
        Assert.Contains(Said, Assert.Throws<InputException>(() => File(bytes, Options(format))).Message);
        Assert.Contains(
            Said, Assert.Single(Message(new MessageDecoder(FeedFormats.Parse(format ?? "json"), RecordKind.Telemetry), bytes).Rejections).Reason);
    }

    [Fact]
    public void Traccar_keeps_its_two_distances_apart()
    {
        var reading = Read("traccar/teltonika_2021.json").Only;
        Assert.Equal(("888888888888888", At("2019-12-20T06:28:42Z")), (reading.Asset, reading.Time));
        HasSignals(
            reading, ("engine_hours", 737 / 3600.0), ("odometer", 6902.74), ("gps_distance", 13022.47567), ("supply_voltage", 14.238), ("io33", 253));
        Assert.DoesNotContain("operator", reading.Signals);
    }

    /// <summary>Reads it as a file and as a message, each with and without its format's name. All four must agree.</summary>
    private static Decoded Read(string name)
    {
        var (bytes, format) = (System.IO.File.ReadAllBytes(Repository.PublicData($"formats/{name}")), name.Split('/')[0]);
        Decoded[] ways =
        [
            File(bytes),
            File(bytes, Options(format) with { IsRequest = true }),
            Message(new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry), bytes),
            Message(new MessageDecoder(FeedFormats.Parse(format), RecordKind.Telemetry), bytes),
        ];
        Assert.All(ways, way => Assert.Empty(way.Rejections));
        Assert.Single(ways.Select(way => Json.Write(way.Readings)).Distinct());
        return ways[0];
    }
}
