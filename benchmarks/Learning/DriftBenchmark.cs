using Survival.Core;
using Survival.Refit;
using Survival.Refit.Drift;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Benchmarks.Learning;

/// <summary>The drift alarm a year after a refit, in simulated fleets whose hazards doubled that day and in their unchanged twins.</summary>
internal sealed class DriftBenchmark : Benchmark
{
    private const int Fleets = 6, DaysBeforeRefit = 1095, DaysAfter = 365;

    private static readonly (string Component, string Model)[] Fits = [("engine", "boosted"), ("alternator", "age")];

    public override string Name => "drift";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var (raised, falselyRaised) = (0, 0);
        for (var seed = 1; seed <= Fleets; seed++)
        {
            var options = new SimulationOptions { Seed = seed, ReadingsPerDay = 1, Disorder = false };
            var past = History(options, DaysBeforeRefit);
            var models = Fits.ToDictionary(
                fit => fit.Component, fit => Refitter.Run(past, fit.Component, new RefitOptions { Model = fit.Model }, null, default).Model!);
            falselyRaised += DriftCheck.Of(History(options, DaysBeforeRefit + DaysAfter), models).Count(drift => drift.Alarm);
            raised += DriftCheck.Of(History(options with { Shift = new(DaysBeforeRefit, 2) }, DaysBeforeRefit + DaysAfter), models)
                .Count(drift => drift.Alarm);
        }

        var checks = Fleets * Fits.Length;
        yield return new Figure("Alarms with a doubled hazard", $"{raised} of {checks}", "all", raised == checks);
        yield return new Figure("Alarms in an unchanged fleet", $"{falselyRaised} of {checks}", "none", falselyRaised == 0);
    }

    private static FleetHistory History(SimulationOptions options, int days)
    {
        var trucks = new SimulatedFleet(options);
        return new RecordedFleet(trucks.Settings).Add(trucks.Run(days)).History;
    }
}
