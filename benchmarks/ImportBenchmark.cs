using System.Diagnostics;
using nietras.SeparatedValues;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;
using Survival.TestSupport;

namespace Survival.Benchmarks;

/// <summary>The whole `import` command, from its start to a durable store, beside peers that only read the same file.</summary>
internal sealed class ImportBenchmark : Benchmark
{
    private const int Readings = 5_000_000;
    private const int Assets = 1000;
    private const int Signals = 10;

    public override string Name => "import";

    public override IEnumerable<Figure> Run()
    {
        using var folder = new TempFolder();
        var (file, fifth) = (Write(folder.File("all.csv"), Readings), Write(folder.File("fifth.csv"), Readings / 5));
        var runs = Enumerable.Range(0, 2).Select(run => Import(file, folder.File($"data{run}"))).ToList();
        var ours = runs.Min(run => run.Seconds);

        var pandas = Peer.Python("import_readings.py", file);
        var (snapshots, sumOfMeans) = Stored(folder.File("data0"));
        RequireSame("snapshots", snapshots, (double)pandas["snapshots"]!, 0);
        RequireSame("sum of the snapshots' means", sumOfMeans, (double)pandas["sumOfMeans"]!, 1e-9);
        yield return Figure.Ratio("Import 5 million readings of 10 signals, durably", ours, "pandas", (double)pandas["seconds"]!, 2);

        double sepSum = 0, ourSum = 0;
        var (sep, parsing) = (Seconds(() => sepSum = ParseWithSep(file), runs: 2), Seconds(() => ourSum = Parse(file), runs: 2));
        RequireSame("sum of the values", ourSum, sepSum, 1e-12);
        yield return Figure.Ratio("The same import", ours, "Sep only parsing", sep, 1.0 / 3);
        yield return Figure.Ratio("Our reader alone", parsing, "Sep only parsing", sep, 1) with { Target = "", Met = null };

        var (small, large) = (Import(fifth, folder.File("fifth")).PeakBytes, runs[0].PeakBytes);
        yield return new Figure("Peak memory, 5 million readings against 1 million", $"{large >> 20} MiB against {small >> 20} MiB", "1.3 × at most",
            large <= 1.3 * small);
    }

    /// <summary>In time order, as a fleet's log is: every asset, every five minutes.</summary>
    private static string Write(string path, int readings)
    {
        var random = new Random(1);
        using var text = new StreamWriter(path);
        text.Write($"asset,time,hours,{string.Join(',', Enumerable.Range(1, Signals - 1).Select(signal => $"g{signal}"))}\n");
        for (var step = 0; step < readings / Assets; step++)
        {
            var time = $"{new DateTime(2025, 1, 1).AddMinutes(5 * step):s}Z";
            for (var asset = 0; asset < Assets; asset++)
            {
                text.Write($"T{asset},{time},{1000 + asset + (step / 20m)}");
                for (var signal = 1; signal < Signals; signal++)
                    text.Write($",{((1000 * signal) + random.Next(2000)) / 100m}");
                text.Write('\n');
            }
        }

        return path;
    }

    private static (double Seconds, long PeakBytes) Import(string file, string data)
    {
        var fleet = data + ".yaml";
        File.WriteAllText(fleet, "{ signals: { hours: counter }, components: { engine: { clock: hours, costs: { planned: 1, failure: 10 } } } }");
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(SurvivalProgram.StartInfo("import", "--data", data, "--fleet", fleet, "--telemetry", file, "--strict"))!;
        long peak = 0;
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        return process.ExitCode == 0 ? (watch.Elapsed.TotalSeconds, peak) : throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }

    private static (int Count, double SumOfMeans) Stored(string data)
    {
        using var database = SqliteDatabase.Open(data);
        var snapshots = database.Read(session => session.AssetNames().SelectMany(asset => session.Snapshots(asset)).ToList());
        return (snapshots.Count, snapshots.Sum(snapshot => snapshot.Summaries.ToArray().Sum(summary => summary.Mean)));
    }

    /// <summary>Sep does what any reader must: it parses the name, the time and the numbers.</summary>
    private static double ParseWithSep(string file)
    {
        using var reader = Sep.New(',').Reader(options => options with { CreateToString = SepToString.PoolPerCol(maximumCapacity: 4 * Assets) })
            .FromFile(file);
        double sum = 0;
        foreach (var row in reader)
        {
            _ = (row[0].ToString(), row[1].Parse<DateTimeOffset>());
            for (var column = 2; column < 2 + Signals; column++)
                sum += row[column].Parse<double>();
        }

        return sum;
    }

    private static double Parse(string file)
    {
        using var stream = File.OpenRead(file);
        double sum = 0;
        foreach (var batch in RecordReader.Read(stream, RecordKind.Telemetry, new ReadOptions(file, DateTimeOffset.UtcNow)))
        {
            for (var i = 0; i < batch.Readings.Count; i++)
            {
                foreach (var measurement in batch.Readings[i].Measurements)
                    sum += measurement.Value;
            }
        }

        return sum;
    }
}
