using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Storage.Sqlite;

namespace Survival.Benchmarks.Scale;

/// <summary>
/// The embedded service at 10,000 and at 100,000 assets. Every reading is of another asset, is scored, and is synced before its answer.
/// </summary>
internal sealed class ServeScaleBenchmark : Benchmark
{
    private static readonly TimeSpan LatencyRun = TimeSpan.FromSeconds(20);

    public override string Name => "serve-scale";

    public override IEnumerable<Figure> Run()
    {
        var (small, large) = (MeasureAsync(10_000).GetAwaiter().GetResult(), MeasureAsync(100_000).GetAwaiter().GetResult());
        var slowdown = small.PerSecond / large.PerSecond;
        yield return new Figure(
            "Time a reading, 100,000 assets against 10,000",
            $"{slowdown:0.00} × ({Words.Number(large.PerSecond)} against {Words.Number(small.PerSecond)} readings a second)", "at most 1.3 ×",
            slowdown <= 1.3);

        var growth = large.Megabytes / 10 / small.Megabytes;
        yield return new Figure("Memory an asset, 100,000 against 10,000", $"{growth:0.00} ×", "at most 1.3 ×", growth <= 1.3);
        yield return new Figure(
            "Peak memory, 100,000 assets", $"{large.Megabytes:0} MB ({small.Megabytes:0} MB at 10,000)", "2 GB", large.Megabytes <= 2000);
        foreach (var (assets, result) in new[] { ("10,000", small), ("100,000", large) })
            yield return new Figure($"Reading to alert at half of peak, {assets} assets", $"p99 {result.P99:0} ms, median {result.Median:0} ms",
                "250 ms", result.P99 < 250);

        var bytes = HotStateBytes();
        yield return new Figure("Hot state an asset after a day of readings each minute", $"{bytes:N0} bytes", "8 KB", bytes <= 8000);
    }

    private static async Task<(double PerSecond, double Megabytes, double Median, double P99)> MeasureAsync(int assets)
    {
        using var fleet = new LargeFleet(assets);
        using var load = new HttpLoad(fleet);

        // Every asset reports once first, so that its period is open and the code is compiled.
        await load.PeakAsync(100_000);
        var peak = 0.0;
        for (var round = 0; round < 3; round++)
            peak = Math.Max(peak, await load.PeakAsync(100_000));
        var steady = Task.Run(() => load.SteadyAsync(peak / 2, LatencyRun));
        var delays = await load.AlertDelaysAsync(probes: 400, LatencyRun);
        await steady;
        return (peak, load.PeakMegabytes, delays[delays.Count / 2], delays[delays.Count * 99 / 100]);
    }

    /// <summary>The open snapshot with its times, and the states of aggregator and scorer.</summary>
    private static long HotStateBytes()
    {
        using var fleet = new LargeFleet(assets: 24);
        using var database = SqliteDatabase.Open(fleet.Folder);
        using var pipeline = new EmbeddedPipeline(new FleetStore(database, TimeProvider.System));
        var day = Enumerable.Range(1, 1439).SelectMany(minute => Enumerable.Range(0, fleet.Assets).Select(asset => fleet.ReadingOf(asset, minute)));
        pipeline.SubmitAsync(RecordBatch.Of(day), CancellationToken.None).GetAwaiter().GetResult();
        return database.Read(session => session.Number("""
            SELECT MAX(length(aggregator) + length(scorer)
                + (SELECT length(snapshot) FROM snapshots s WHERE s.asset = a.asset ORDER BY period DESC LIMIT 1))
            FROM asset_states a
            """))!.Value;
    }
}
