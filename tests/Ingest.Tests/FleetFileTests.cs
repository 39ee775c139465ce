using System.Text;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Tests;

public class FleetFileTests
{
    private const string Full = """
        period: 6h
        timeZone: Europe/Berlin
        silentAfter: 2 weeks
        signals:
          engine_hours: { kind: counter, unit: h, maxPerHour: 1 }
          fuel_used:    { kind: counter, unit: l, highRate: 190 }
          coolant:      { kind: gauge, unit: °C, range: [-40, 150], bins: [80, 90, 100] }
          altitude:     { condition: true }
          operator_id:  ignore
        components:
          engine:
            clock: engine_hours
            costs: { planned: 374_400, failure: 443600, downtimePerHour: 2000, plannedDowntimeHours: 48, failureDowntimeHours: 64.8 }
            leadTime: 100
            warnAhead: 500
            maxAge: 24000
            model: svc-cox
            signals: [fuel_used, coolant]
            appliesTo: { model: 793F, site: [north, 007] }
            positions: [left, right]
        mappings:
          maintenance: { map: { asset: Unit No }, actions: { PM01: Failure, "*": ignore }, dateOrder: dmy }
        """;

    [Fact]
    public void Every_key_is_read()
    {
        var fleet = FleetFile.Parse(Full, "f");
        var engine = fleet.Components["engine"];
        Assert.Equal((TimeSpan.FromHours(6), "Europe/Berlin", TimeSpan.FromDays(14)), (fleet.Period, fleet.TimeZone, fleet.SilentAfter));
        Assert.Equal((1, 190), (fleet.Signals["engine_hours"].MaxPerHour, fleet.Signals["fuel_used"].HighRate));
        Assert.Equal((new SignalRange(-40, 150), "°C"), (fleet.Signals["coolant"].Range, fleet.Signals["coolant"].Unit));
        Assert.Equal([80, 90, 100], fleet.Signals["coolant"].Bins);
        Assert.Equal((true, SignalKind.Ignore), (fleet.Signals["altitude"].Condition, fleet.Signals["operator_id"].Kind));
        Assert.Equal((374_400 + 96_000, 443_600 + 129_600), (engine.Costs.PlannedTotal, engine.Costs.FailureTotal));
        Assert.Equal(("engine_hours", 100, 500, 24_000, "svc-cox"), (engine.Clock, engine.LeadTime, engine.WarnAhead, engine.MaxAge, engine.Model));
        Assert.Equal(["793F", "north", "007", "left", "right"], [.. engine.AppliesTo["model"], .. engine.AppliesTo["site"], .. engine.Positions]);
        Assert.Equal(("failure", "dmy"), (fleet.Mappings["maintenance"].Actions["PM01"], fleet.Mappings["maintenance"].DateOrder));
    }

    [Fact]
    public void Only_the_two_costs_are_required_and_components_can_share_settings()
    {
        var fleet = FleetFile.Parse("components:\n  a: &usual { costs: { planned: 1, failure: 9 } }\n  b: { <<: *usual, leadTime: 3 }", "f");
        Assert.Equal((TimeSpan.FromDays(1), "calendar", "auto"), (fleet.Period, fleet.Components["a"].Clock, fleet.Components["a"].Model));
        Assert.Equal((9, 3), (fleet.Components["b"].Costs.Failure, fleet.Components["b"].LeadTime));
    }

    [Theory]
    [InlineData("leadTime: 100", "lead_tme: 100", "line 14: unknown key 'lead_tme' in engine. Did you mean 'leadTime'?")]
    [InlineData("components:", "componets:", "line 10: unknown key 'componets' in the fleet file. Did you mean 'components'?")]
    [InlineData("374_400", "374,400", "line 13: unknown key '400' in costs. Write numbers with a decimal point and no commas.")]
    [InlineData("failure: 443600, ", "", "line 13: costs.failure is missing")]
    [InlineData("failure: 443600", "failure: .nan", "line 13: failure must be a plain number")]
    [InlineData("leadTime: 100", "leadTime: -1", "line 14: leadTime cannot be negative")]
    [InlineData("period: 6h", "period: 31d", "line 1: period must be from 1m to 30d")]
    [InlineData("period: 6h", "period: 1M", "line 1: period must be a length of time")]
    [InlineData("Europe/Berlin", "Mars/Olympus", "line 2: 'Mars/Olympus' is not a time zone")]
    [InlineData("clock: engine_hours", "clock: coolant", "line 12: the clock 'coolant' is not a counter")]
    [InlineData("svc-cox", "boost", "line 17: model cannot be 'boost'. Did you mean 'boosted'?")]
    [InlineData("[80, 90, 100]", "[90, 80]", "line 7: bins must be")]
    [InlineData("[-40, 150]", "[150, -40]", "line 7: range must be")]
    [InlineData("[left, right]", "[left, left]", "line 20: positions lists 'left' twice")]
    [InlineData("    maxAge", "\tmaxAge", "line 16: this line is indented with a tab")]
    [InlineData("maxAge: 24000", "leadTime: 1", "line 16: this is not valid YAML")]
    public void A_mistake_is_named_with_its_line(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<InputException>(() => FleetFile.Parse(Full.Replace(right, wrong), "f")).Message);

    [Fact]
    public void What_is_written_reads_back_the_same_whatever_the_names() => Seeded.Cases(200, random =>
    {
        string[] parts = ["a", "B c", ": ", "#", "\"", "'", "\\", "é", "油", "😀", "[", ",", "null", "-", "1", "*", "\t", "&", "<", "~"];
        string Name() => ("x" + string.Concat(random.GetItems(parts, 3)) + random.Next(10))[random.Next(2)..].Trim();
        var fleet = FleetFile.Parse(Full, "f");
        fleet = fleet with
        {
            Period = TimeSpan.FromSeconds(random.Next(60, 2_000_000)),
            Signals = fleet.Signals.Append(new(Name(), new SignalSettings { Unit = Name(), Bins = [random.NextDouble() * 1e-9] })).ToDictionary(),
            Components = new Dictionary<string, ComponentSettings> { [Name()] = fleet.Components["engine"] with { Positions = [Name(), "null"] } },
        };
        Assert.Equal(Json.Write(fleet), Json.Write(FleetFile.Parse(FleetFile.Write(fleet), "f")));
    });

    [Fact]
    public void Nesting_and_alias_bombs_end_at_once()
    {
        Assert.Throws<LimitException>(() => FleetFile.Parse("signals: " + new string('[', 100_000), "f"));
        var laughs = "signals:\n  a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 60).Select(n => $"  a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));
        Assert.ThrowsAny<InputException>(() => FleetFile.Parse(laughs, "f"));
        Assert.ThrowsAny<InputException>(() => FleetFile.Parse(laughs + "  ? *a60\n  : 1\n", "f"));
        Assert.ThrowsAny<InputException>(() => FleetFile.Parse("signals: &a { <<: *a }", "f"));
    }

    [Fact]
    public void Damaged_files_parse_or_are_refused() => Seeded.Cases(1500, random =>
    {
        var yaml = Encoding.UTF8.GetString(Damage.Of(Encoding.UTF8.GetBytes(Full), random));
        Assert.True(Record.Exception(() => FleetFile.Parse(yaml, "f")) is null or InputException, yaml);
    });
}
