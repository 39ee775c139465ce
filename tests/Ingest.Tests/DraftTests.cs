using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Survey;

namespace Survival.Ingest.Tests;

public class DraftTests
{
    private static readonly DateTimeOffset Start = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Kinds_clock_and_conditions_are_found_from_the_values_alone_in_any_order() => Seeded.Cases(5, random =>
    {
        var readings = Readings(random, TimeSpan.FromHours(6)).ToArray();
        var orders = readings.Where(reading => reading.Time == Start.AddDays(100))
            .Select(reading => new WorkOrder(
                reading.Asset, "pump", reading.Time, MaintenanceAction.Failure)
            { Meter = reading.Signals["b"], Position = "left" }).ToList();
        random.Shuffle(readings);
        var draft = Draft(readings, orders);
        var fleet = FleetFile.Parse(draft.Yaml, "draft");
        Assert.Equal(Json.Write(draft.Settings), Json.Write(fleet));
        Assert.Equal(["a", "b"], fleet.Signals.Where(signal => signal.Value.Kind == SignalKind.Counter).Select(signal => signal.Key));
        Assert.Equal(["r"], fleet.Signals.Where(signal => signal.Value.Condition).Select(signal => signal.Key));
        Assert.Equal(
            ("b", "left", TimeSpan.FromDays(1)), (fleet.Components["pump"].Clock, fleet.Components["pump"].Positions.Single(), fleet.Period));
        Assert.Matches("costs: .*# FILL IN", draft.Yaml);
    });

    [Fact]
    public void Short_lives_get_a_short_period_and_unnamed_counters_leave_the_calendar()
    {
        var orders = Enumerable.Range(0, 3).Select(life => new WorkOrder("0", "tool", Start.AddDays(2 * life), MaintenanceAction.Planned));
        var fleet = Draft(Readings(new Random(1), TimeSpan.FromMinutes(10)), orders).Settings;
        Assert.Equal((TimeSpan.FromHours(1), "calendar"), (fleet.Period, fleet.Components["tool"].Clock));
    }

    [Fact]
    public void Quality_names_assets_that_do_not_match_and_a_missing_clock()
    {
        var data = new DataSurvey();
        data.Add(RecordBatch.Of(Readings(new Random(1), TimeSpan.FromHours(1)), [new WorkOrder("003", "pump", Start, MaintenanceAction.Failure)]));
        var fleet =
            FleetFile.Parse("{ signals: { hours: counter }, components: { pump: { clock: hours, costs: { planned: 1, failure: 2 } } } }", "f");
        var quality = DataQuality.Of(data, fleet);
        Assert.Equal((6, 3000, 3600), (quality.Assets, quality.Readings, quality.GapSeconds));
        Assert.Equal(new ComponentQuality("pump", 1, 0, 0, 0), Assert.Single(quality.Components));
        foreach (var concern in new[] { "Is '003' the same as '3'?", "does not say `kind: counter`: a, b.", "--map hours=COLUMN" })
            Assert.Contains(quality.Concerns, text => text.Contains(concern, StringComparison.Ordinal));
    }

    private static FleetDraft Draft(IEnumerable<Reading> readings, IEnumerable<WorkOrder> orders)
    {
        var data = new DataSurvey();
        data.Add(RecordBatch.Of(readings, orders));
        return new FleetDraft(data, new FleetSettings(), _ => null);
    }

    /// <summary>Two counters, a regime that three gauges follow, and a gauge that drifts up with wear.</summary>
    private static IEnumerable<Reading> Readings(Random random, TimeSpan gap) =>
        from asset in Enumerable.Range(0, 5)
        from step in Enumerable.Range(0, 600)
        let regime = random.Next(3)
        select new Reading($"{asset}", Start + (step * gap))
        {
            Signals = new Dictionary<string, double>
            {
                ["a"] = step % 97 == 96 ? 0 : 40.0 * step,
                ["b"] = (3.0 * step) + random.NextDouble(),
                ["r"] = regime,
                ["x"] = (10 * regime) + random.NextDouble(),
                ["y"] = (-7 * regime) + random.NextDouble(),
                ["z"] = (20 * regime * regime) + random.NextDouble(),
                ["drift"] = (0.01 * step) + random.NextDouble(),
            },
        };
}
