using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Refit.Tests.Learners;

/// <summary>What the support-vector and neural models achieve with the short search that they get in the race.</summary>
public sealed class SavingTests
{
    [Theory]
    [InlineData("svc-cox")]
    [InlineData("svr")]
    [InlineData("neural")]
    public void Each_saves_a_quarter_over_age_on_FD001(string model)
    {
        var result = Backtest(Turbofans(), model);

        Assert.InRange(result.Saving, 0.25, 1);

        // The paper's estimate is made on the lives that chose its threshold, so it may flatter, but never past perfect foresight.
        if (model != "neural")
            Assert.InRange(result.PaperEstimate!.CostRate, result.CostRate / (1 + result.Excess), 0.75 * result.CostRate / (1 - result.Saving));
    }

    [Fact]
    public void Svr_saves_a_fifth_over_age_on_the_haul_trucks_engines()
    {
        var trucks = new SimulatedFleet(new SimulationOptions { ReadingsPerDay = 1, Disorder = false });

        Assert.InRange(Backtest(new RecordedFleet(trucks.Settings).Add(trucks.Run(1825)).History, "svr").Saving, 0.2, 1);
    }

    [Fact]
    public void A_thousand_lives_teach_neural_the_known_remaining_life_curve_to_within_three_hundredths() =>
        Assert.InRange(Enumerable.Range(1, 3).Average(seed => KnownUsageFleet.NeuralError(seed, isNamed: false)), 0, 0.03);

    private static ModelResult Backtest(FleetHistory fleet, string model)
    {
        var kind = ModelKinds.Find(model)!;
        var options = new RefitOptions
        {
            Model = model,
            BacktestOnly = true,
            Entrants = [kind with { Fit = (set, fit) => kind.Fit(set, fit with { IsNamed = false }) }],
        };
        return Refitter.Run(fleet, "engine", options, null, TestContext.Current.CancellationToken)
            .Backtest.Models.Single(result => result.Model == model);
    }

    private static FleetHistory Turbofans()
    {
        string[] names = ["cycle", "setting1", "setting2", "setting3", .. Enumerable.Range(1, 21).Select(sensor => $"s{sensor}")];
        var fleet = new RecordedFleet(new FleetSettings
        {
            Signals = names[..4].ToDictionary(
                name => name, name => name == "cycle" ? new SignalSettings { Kind = SignalKind.Counter } : new() { Condition = true }),
            Components = new Dictionary<string, ComponentSettings> { ["engine"] = new() { Clock = "cycle", Costs = new(1, 10) } },
        });
        var rows = File.ReadLines(Repository.PublicData("cmapss/train_FD001.txt"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        foreach (var unit in rows.GroupBy(row => row[0], row => Array.ConvertAll(row[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture))))
        {
            var start = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
            foreach (var row in unit)
                fleet.Add(new Reading(unit.Key, start.AddDays(row[0])) { Signals = names.Zip(row).ToDictionary() });
            foreach (var action in new[] { MaintenanceAction.Failure, MaintenanceAction.Removed })
                fleet.Add(new WorkOrder(unit.Key, "engine", start.AddDays(unit.Count()), action));
        }

        return fleet.History;
    }
}
