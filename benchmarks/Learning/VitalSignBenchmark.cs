using Survival.Contracts;
using Survival.Core;
using Survival.Refit;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Benchmarks.Learning;

/// <summary>What <c>svr</c> saves on the simulated haul trucks' engines, at their own costs and at those of Ahn et al.</summary>
internal sealed class VitalSignBenchmark : Benchmark
{
    public override string Name => "vital-sign";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var trucks = new SimulatedFleet(new SimulationOptions { ReadingsPerDay = 1, Disorder = false });
        var (fleet, engine) = (new RecordedFleet(trucks.Settings).Add(trucks.Run(1825)).History, trucks.Settings.Components["engine"]);
        yield return Measure(engine.Costs, target: 0.2);
        yield return Measure(new Costs(470_400, 573_200), target: null);

        Figure Measure(Costs costs, double? target)
        {
            var settings =
                fleet.Settings with { Components = new Dictionary<string, ComponentSettings> { ["engine"] = engine with { Costs = costs } } };
            var options = new RefitOptions { Model = "svr", BacktestOnly = true };
            var svr = Refitter.Run(fleet with { Settings = settings }, "engine", options, null, default)
                .Backtest.Models.Single(result => result.Model == "svr");
            return new Figure(
                $"svr's saving over age, where a failure costs {costs.FailureTotal / costs.PlannedTotal:F2} planned replacements",
                $"{Words.Percent(svr.Saving)} (cost rate {Words.Number(svr.CostRate)}; the paper's {Words.Number(svr.PaperEstimate?.CostRate)})",
                target is null ? "" : Words.Percent(target),
                target is null ? null : svr.Saving >= target);
        }
    }
}
