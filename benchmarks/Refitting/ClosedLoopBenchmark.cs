using Survival.Core;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Benchmarks.Refitting;

/// <summary>Three years of history, then five in which alerts are obeyed and the model is refitted every quarter.</summary>
internal abstract class ClosedLoopBenchmark(string component) : Benchmark
{
    private const int Quarter = 91;

    public override string Name => "closed-loop-" + component;

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var loop = new ClosedLoop(new SimulationOptions { Assets = 40 }, 12 * Quarter, component, Trucks.Quick);
        var (start, first) = (loop.Truth.Now, loop.Latest.Model!);
        for (var quarter = 0; quarter < 20; quarter++)
        {
            loop.Run(Quarter);
            loop.Refit();
        }

        var early = loop.CostRate(start, start.AddDays(8 * Quarter));
        var late = loop.CostRate(start.AddDays(12 * Quarter), loop.Truth.Now);
        yield return new Figure("Cost rate of the last two years ÷ the first two", Words.Number(late / early), "1.1", late <= 1.1 * early);

        // Two years hold few lives, so the two policies are also compared on the same many fresh ones.
        var fresh = Trucks.FreshLives(seed: 101, assets: 150);
        var ratio = Trucks.Obey(loop.Latest.Model!, component, fresh).CostRate / Trucks.Obey(first, component, fresh).CostRate;
        yield return new Figure("Cost rate of the last model ÷ the first, on fresh lives", Words.Number(ratio), "1.1", ratio <= 1.1);
    }

    internal sealed class Engines() : ClosedLoopBenchmark(HaulTruck.Engine);

    internal sealed class FinalDrives() : ClosedLoopBenchmark(HaulTruck.FinalDrive);
}
