using Survival.Contracts;
using Survival.Core.Records;
using Survival.Models;
using Survival.Pipeline;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Simulator;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests.Support;

/// <summary>Simulated trucks, and models that were fitted once on others.</summary>
internal static class Trucks
{
    private static readonly Lazy<Dictionary<string, ComponentModel>> Models = new(() =>
    {
        var world =
            new SimulatedFleet(new SimulationOptions { Assets = 20, Seed = 99, ReadingsPerDay = 1, PlannedReplacements = false, Disorder = false });
        using var fleet = new EmbeddedRun();
        fleet.Pipeline.Import([world.Run(1400).ToBatch()], new ImportOptions { Fleet = world.Settings });
        return new (string Component, string Model)[] { (HaulTruck.Engine, "cox"), (HaulTruck.FinalDrive, "age") }.ToDictionary(
            choice => choice.Component,
            choice => Cautious(
                new RefitJob(fleet.Store)
                    .Run(choice.Component, new RefitOptions { Model = choice.Model, Folds = 3 }, world.Now, null, default)[0].Refit!.Model!));

        // A low threshold, so that a small fleet always has some lives that a model makes due.
        static ComponentModel Cautious(ComponentModel model) =>
            new(model.Name, model.Clock, new Policy(WearThreshold: 0.02, RiskThreshold: null), model.Population, model.Telemetry);
    });

    /// <summary>Alternators get no model but a limit, which some of them pass every month.</summary>
    public static FleetSettings Settings { get; } = HaulTruck.Settings with
    {
        Components = new Dictionary<string, ComponentSettings>(HaulTruck.Settings.Components)
        {
            [HaulTruck.Alternator] = HaulTruck.Settings.Components[HaulTruck.Alternator] with { MaxAge = 1500 },
        },
    };

    public static SimulatedFleet World(int seed, int assets = 12, int readingsPerDay = 4) =>
        new(new SimulationOptions { Assets = assets, Seed = seed, ReadingsPerDay = readingsPerDay, PlannedReplacements = false, Disorder = false });

    public static List<object> InTimeOrder(SimulatedRecords records) =>
        [.. records.Assets, .. records.Readings.Concat<object>(records.WorkOrders)
            .OrderBy(record => record is Reading reading ? reading.Time : ((WorkOrder)record).Time)];

    public static RecordBatch BatchOf(params IReadOnlyList<object> records) =>
        RecordBatch.Of(records.OfType<Reading>(), records.OfType<WorkOrder>(), records.OfType<AssetRecord>());

    /// <summary>Stores the fleet file, and has the models serve.</summary>
    public static void Prepare(params FleetStore[] stores)
    {
        foreach (var store in stores)
            store.StoreFleet(Settings);
        ServeModels(stores);
    }

    public static void ServeModels(params FleetStore[] stores)
    {
        foreach (var (store, (component, model)) in stores.SelectMany(_ => Models.Value, (store, model) => (store, model)))
        {
            var fit = new ModelVersion(0, component, model.Name, DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch, null, null);
            store.Promote(store.Database.Write(session => session.AddModel(fit, model.ToJson(), "{}")));
        }
    }
}
