using System.Buffers;
using Survival.Contracts;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Simulator;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;
using Survival.TestSupport;

namespace Survival.Benchmarks.Scale;

/// <summary>
/// Embedded storage that holds any number of trucks with ten signals and three components, each scored by a model of telemetry. The trucks
/// are copies of a few simulated ones. They have two days of history, and go on to report once a minute.
/// </summary>
internal sealed class LargeFleet : IDisposable
{
    public const double MaxAge = 1e6;
    private const int Originals = 24;

    private static readonly Lazy<List<(ModelVersion Version, string Json)>> Models = new(Fit);

    private readonly TempFolder _folder = new();
    private readonly DateTimeOffset _start = new(DateTime.UtcNow.Date.AddDays(-30));
    private readonly Reading[] _originals;

    public LargeFleet(int assets)
    {
        Assets = assets;
        var world = new SimulatedFleet(new SimulationOptions { Assets = Originals, Disorder = false });
        _originals = [.. world.Run(20).Readings.GroupBy(reading => reading.Asset).Select(truck => WithTenthSignal(truck.Last()))];

        using var database = SqliteDatabase.Open(Folder);
        var store = new FleetStore(database, TimeProvider.System);
        using var pipeline = new EmbeddedPipeline(store);
        var limited = world.Settings.Components.ToDictionary(pair => pair.Key, pair => pair.Value with { MaxAge = MaxAge });
        store.StoreFleet(world.Settings with { Components = limited });
        foreach (var (version, json) in Models.Value)
            store.Promote(database.Write(session => session.AddModel(version, json, "{}")));
        var history = new[] { -2 * 1440, -1440, 0 }.SelectMany(minute => Enumerable.Range(0, assets).Select(asset => ReadingOf(asset, minute)));
        pipeline.Import(history.Chunk(4096).Select(readings => RecordBatch.Of(readings)), new ImportOptions());
    }

    public int Assets { get; }

    public string Folder => _folder.Path;

    public Reading ReadingOf(int asset, long minute)
    {
        var original = _originals[asset % Originals];
        var signals = original.Signals.ToDictionary(
            signal => signal.Key, signal => Math.Round(signal.Value * (1 + (0.01 * Math.Sin(asset + minute))), 2));
        signals[HaulTruck.EngineHours] = Math.Round(original.Signals[HaulTruck.EngineHours] + (minute / 90.0), 3);
        signals[HaulTruck.FuelUsed] = Math.Round(original.Signals[HaulTruck.FuelUsed] + (minute * 1.5), 1);
        return new Reading($"T{asset:D6}", _start.AddMinutes(minute)) { Signals = signals };
    }

    /// <summary>Part of the endless stream in which the assets report in turn, as NDJSON.</summary>
    public byte[] Request(long first, int count) =>
        Lines(Enumerable.Range(0, count).Select(n => ReadingOf((int)((first + n) % Assets), 1 + ((first + n) / Assets))));

    /// <summary>The first reading of a new asset that is past its limit, and so raises an alert.</summary>
    public byte[] Overdue(string asset) =>
        Lines([new Reading(asset, _start) { Signals = new Dictionary<string, double> { [HaulTruck.EngineHours] = MaxAge } }]);

    public void Dispose() => _folder.Dispose();

    private static byte[] Lines(IEnumerable<Reading> readings)
    {
        var body = new ArrayBufferWriter<byte>();
        foreach (var reading in readings)
        {
            body.Write(RecordJson.Write(reading));
            body.Write("\n"u8);
        }

        return body.WrittenSpan.ToArray();
    }

    private static Reading WithTenthSignal(Reading reading) => reading with
    {
        Signals = new Dictionary<string, double>(reading.Signals) { ["oil_pressure"] = 400 + (reading.Time.Ticks / TimeSpan.TicksPerDay % 17) },
    };

    private static List<(ModelVersion, string)> Fit()
    {
        var world = new SimulatedFleet(
            new SimulationOptions { Assets = Originals, ReadingsPerDay = 2, PlannedReplacements = false, Disorder = false });
        var records = world.Run(1500);
        using var database = SqliteDatabase.Temporary();
        var store = new FleetStore(database, TimeProvider.System);
        using var pipeline = new EmbeddedPipeline(store);
        pipeline.Import([RecordBatch.Of(records.Readings.Select(WithTenthSignal), records.WorkOrders, records.Assets)],
            new ImportOptions { Fleet = world.Settings });
        return
        [
            .. new RefitJob(store).Run(null, new RefitOptions { Model = "boosted", Folds = 3 }, world.Now, null, CancellationToken.None)
                .Select(outcome => (outcome.Version!, outcome.Refit!.Model!.ToJson())),
        ];
    }
}
