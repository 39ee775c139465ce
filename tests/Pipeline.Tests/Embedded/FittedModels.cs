using Survival.Contracts;
using Survival.Models;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Simulator;

namespace Survival.Pipeline.Tests.Embedded;

/// <summary>A model of each sort, fitted once on simulated trucks, and fresh trucks to score with them.</summary>
internal static class FittedModels
{
    private static readonly Lazy<Dictionary<string, ComponentModel>> Fitted = new(() =>
    {
        var world = new SimulatedFleet(new SimulationOptions { Assets = 24, ReadingsPerDay = 1, PlannedReplacements = false, Disorder = false });
        var records = world.Run(1500);
        using var fleet = new TestFleet(world.Settings, world.Now);
        fleet.Pipeline.Import([records.ToBatch()], new ImportOptions());
        return new (string Component, string Model)[] { ("engine", "cox"), ("final_drive", "boosted"), ("alternator", "age") }.ToDictionary(
            choice => choice.Component,
            choice => new RefitJob(fleet.Store).Run(choice.Component, new RefitOptions { Model = choice.Model, Folds = 3 }, world.Now, null, default)
                .Single().Refit!.Model!);
    });

    public static IReadOnlyDictionary<string, ComponentModel> All => Fitted.Value;

    /// <summary>Records in time order. Half of the work orders have no meter.</summary>
    public static (FleetSettings Settings, DateTimeOffset Now, List<object> Records) Trucks(int seed, int assets, int days)
    {
        var world = new SimulatedFleet(
            new SimulationOptions { Assets = assets, Seed = seed, ReadingsPerDay = 2, PlannedReplacements = false, Disorder = false });
        var records = world.Run(days);
        var orders = records.WorkOrders.Select((order, index) => index % 2 == 0 ? order with { Meter = null } : order);
        return (world.Settings, world.Now, [.. records.Assets, .. records.Readings.Concat<object>(orders).OrderBy(TimeOf)]);
    }

    public static DateTimeOffset TimeOf(object record) => record switch
    {
        Reading reading => reading.Time,
        WorkOrder order => order.Time,
        _ => DateTimeOffset.MinValue,
    };
}
