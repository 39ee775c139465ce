using System.Text;
using Survival.Contracts;
using Survival.Core.Records;
using static Survival.Ingest.Tests.Feeds.Decoded;
using static Survival.Ingest.Tests.Feeds.Samples;

namespace Survival.Ingest.Tests.Feeds;

public class Iso15143Tests
{
    private static readonly string Hours = Section("CumulativeOperatingHours", "\"Hour\":5");

    [Theory]
    [InlineData(IsoXml)]
    [InlineData(IsoJson)]
    [InlineData("[" + IsoJson + "]")]
    [InlineData("""{"Fleet":""" + IsoJson + "}")]
    public void Every_shape_of_a_page_gives_the_same_readings(string page)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            var decoded = File([.. encoding.GetPreamble(), .. encoding.GetBytes(page)]);
            Assert.Equal((2, 0), (decoded.Readings.Count, decoded.Rejections.Count));
            Is(decoded.Readings[0], "007", "2026-03-01T08:00:00Z", ("engine_hours", 1200.5), ("fuel_used", 378.5411784));
            Is(decoded.Readings[1], "007", "2026-03-02T11:00:00Z", ("engine_running", 0));
        }
    }

    [Fact]
    public void Xml_that_is_not_utf8_goes_by_its_declaration() => Assert.Equal(
        "Bagger Süd", File(Encoding.Latin1.GetBytes(IsoXml.Replace("utf-8", "ISO-8859-1").Replace("007", "Bagger Süd"))).Readings[0].Asset);

    [Theory]
    [InlineData("Distance", "Odometer", "OdometerUnits", "Kilometers", "odometer", 10)]
    [InlineData("Distance", "Odometer", "OdometerUnits", "mile", "odometer", 16.09344)]
    [InlineData("Distance", "Odometer", "OdometerUnits", "metres", "odometer", 0.01)]
    [InlineData("FuelUsed", "FuelConsumed", "FuelUnits", "Liters", "fuel_used", 10)]
    [InlineData("FuelUsedLast24", "FuelConsumed", "FuelUnits", "imperial gallon", "fuel_used_24h", 45.4609)]
    [InlineData("CumulativePayloadTotals", "Payload", "PayloadUnits", "tonnes", "payload_total", 10_000)]
    [InlineData("CumulativePayloadTotals", "Payload", "PayloadUnits", "lbs", "payload_total", 4.5359237)]
    [InlineData("MaximumSpeedLast24", "Speed", "SpeedUnits", "kilometres per hour", "max_speed_24h", 10)]
    [InlineData("MaximumSpeedLast24", "Speed", "SpeedUnits", "miles per hour", "max_speed_24h", 16.09344)]
    [InlineData("Location", "Altitude", "AltitudeUnits", "feet", "altitude", 3.048)]
    public void Units_are_converted(string section, string field, string unitField, string unit, string signal, double expected) =>
        Is(File(Machine(Section(section, $"\"{field}\":10,\"{unitField}\":\"{unit}\""))).Only, "M1", "2026-03-01T08:00:00Z", (signal, expected));

    [Theory]
    [InlineData("P1DT7H2M3S", 31 + (123 / 3600.0))]
    [InlineData("PT12345H30M", 12345.5)]
    [InlineData("P0Y0M2DT0H0M1800.0S", 48.5)]
    [InlineData("P3D", 72)]
    public void Durations_become_hours(string duration, double hours) =>
        HasSignals(File(Machine(Section("CumulativeOperatingHours", $"\"Hour\":\"{duration}\""))).Only, ("engine_hours", hours));

    [Theory]
    [InlineData(
        """  "Distance":{"datetime":"2026-03-01T08:00:00Z","Odometer":3,"OdometerUnits":"furlong"}""", "'furlong', which is not a known unit")]
    [InlineData("""  "CumulativeIdleHours":{"datetime":"2026-03-01T08:00:00Z","Hour":"P1M"}""", "'P1M' of 'idle_hours' is not a number")]
    [InlineData("""  "CumulativeIdleHours":{"datetime":"2026-03-01T08:00:00Z","Hour":"1,200"}""", "is not a number")]
    [InlineData("""  "CumulativeIdleHours":{"Hour":3}""", "datetime of 'CumulativeIdleHours' is missing")]
    [InlineData("""  "CumulativeIdleHours":{"datetime":"03/04/2026 10:00","Hour":3}""", "which is not a time")]
    [InlineData("""  "CumulativeIdleHours":{"datetime":"1970-01-01T00:00:00Z","Hour":3}""", "clock was not set")]
    [InlineData("""  "CumulativeIdleHours":{"datetime":"2030-01-01T00:00:00Z","Hour":3}""", "in the future")]
    public void What_cannot_be_read_is_set_aside_and_never_guessed(string section, string reason)
    {
        var beside = File(Machine($"{section},{Hours}"));
        Is(Assert.Single(beside.Readings), "M1", "2026-03-01T08:00:00Z", ("engine_hours", 5));
        Assert.Equal((RejectionScope.Value, "M1"), (Assert.Single(beside.Rejections).Scope, beside.Rejections[0].Asset));
        Assert.Contains(reason, beside.Rejections[0].Reason);
        Assert.Equal(RejectionScope.Record, Assert.Single(File(Machine(section)).Rejections).Scope);
    }

    [Fact]
    public void A_rejected_machine_can_be_mended_and_sent_again()
    {
        var rejection = Assert.Single(File(IsoXml.Replace("gallons", "firkins")).Rejections);
        Assert.Equal(4, rejection.Line);
        HasSignals(File(rejection.Record!.Replace("firkins", "litre")).Readings[0], ("fuel_used", 100));
    }

    [Fact]
    public void The_user_may_choose_the_assets_field_the_zone_and_the_signals_names()
    {
        var fleet = new FleetSettings { TimeZone = "Europe/Berlin", Signals = new Dictionary<string, SignalSettings> { ["Fuel Used"] = new() } };
        var mapping = new FileMapping { Map = new Dictionary<string, string> { ["asset"] = "pin", ["smu"] = "engine_hours" } };
        var readings = File(IsoJson, Options() with { Fleet = fleet, Mapping = mapping }).Readings;
        Is(readings[0], "P1", "2026-03-01T08:00:00Z", ("smu", 1200.5), ("Fuel Used", 378.5411784));
        Assert.Equal(At("2026-03-02T10:00:00Z"), readings[1].Time);
    }

    [Fact]
    public void Two_machines_with_one_name_are_not_merged()
    {
        string Entry(string pin) => $$"""{"EquipmentHeader":{"EquipmentID":"loader","PIN":"{{pin}}"},{{Hours}}}""";
        var decoded = File($$"""{"Equipment":[{{Entry("A")}},{{Entry("B")}},{{Entry("A")}}]}""");
        Assert.Equal(2, decoded.Readings.Count);
        Assert.Contains("--map asset=PIN", Assert.Single(decoded.Rejections).Reason);
    }

    [Fact]
    public void A_fault_series_gives_events_to_the_asset_that_is_named_for_it()
    {
        const string Series = """
            <FaultCodeMessages xmlns="http://standards.iso.org/iso/15143/-3">
              <FaultCode datetime="2026-03-01T08:00:00Z"><CodeIdentifier>110-3</CodeIdentifier><CodeSeverity>2</CodeSeverity></FaultCode>
              <FaultCode datetime="2026-03-01T08:00:00Z"><CodeIdentifier>E361</CodeIdentifier></FaultCode>
            </FaultCodeMessages>
            """;
        Assert.Contains("--set asset=", Assert.Single(File(Series).Rejections).Reason);
        var reading = File(Series, Options() with { Mapping = new FileMapping { Set = new Dictionary<string, string> { ["asset"] = "M9" } } }).Only;
        Assert.Equal(["M9", "fault_110-3", "fault_E361"], reading.Events.Keys.Prepend(reading.Asset));
    }

    [Fact]
    public void A_vendors_own_section_is_a_signal() => Is(
        File(Machine(Section("EngineOilPressure", "\"Pressure\":410,\"Value\":410,\"Units\":\"kPa\""))).Only, "M1", "2026-03-01T08:00:00Z",
            ("engine_oil_pressure", 410));

    [Fact]
    public void As_an_assets_file_a_page_gives_make_and_model()
    {
        var asset = Assert.Single(File(IsoXml, kind: RecordKind.Assets).Assets);
        Assert.Equal(("007", "Acme", "D9"), (asset.Asset, asset.Attributes["make"], asset.Attributes["model"]));
    }
}
