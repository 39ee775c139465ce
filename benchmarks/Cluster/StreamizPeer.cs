using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using Streamiz.Kafka.Net;
using Streamiz.Kafka.Net.SerDes;
using Streamiz.Kafka.Net.Table;
using Survival.TestSupport;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Cluster;

/// <summary>
/// Each asset's count, sum, squares, extremes and first and last values by signal, in a RocksDB store. It is spared some of our work: the
/// input is keyed already, there is one period, repeats are not looked for, and the changelog is its only output.
/// </summary>
internal static class StreamizPeer
{
    private const int Figures = 9;
    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web);

    public static (Cost Cost, double Sum) Run(KafkaCluster kafka, string topic, int readings)
    {
        using var folder = new TempFolder();
        using var done = new ManualResetEventSlim();
        var (application, latest, seen) = ($"peer{Guid.NewGuid():N}", new ConcurrentDictionary<string, byte[]>(), 0);
        var (began, cost) = (default(Cost), default(Cost));
        kafka.CreateTopic($"{application}-snapshots-changelog", TelemetryTopic.Partitions);
        var builder = new StreamBuilder();
        builder.Stream<string, byte[]>(topic).GroupByKey().Aggregate(
            () => new byte[10 * Figures * sizeof(double)],
            (asset, json, state) =>
            {
                if (seen == 0)
                    began = Cost.Now();
                latest[asset] = Fold(json, state);
                if (++seen == readings)
                {
                    cost = Cost.Since(began);
                    done.Set();
                }

                return state;
            },
            RocksDb.As<string, byte[]>("snapshots").WithKeySerdes(new StringSerDes()).WithValueSerdes(new ByteArraySerDes()));
        using var stream = new KafkaStream(builder.Build(), new StreamConfig<StringSerDes, ByteArraySerDes>
        {
            ApplicationId = application,
            BootstrapServers = kafka.BootstrapServers,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            StateDir = folder.Path,
            FetchWaitMaxMs = 25,
            FetchQueueBackoffMs = 10,
            Logger = NullLoggerFactory.Instance,
        });
        stream.StartAsync().GetAwaiter().GetResult();
        if (!done.Wait(TimeSpan.FromMinutes(10)))
            throw new TimeoutException($"Streamiz folded {seen} of {readings} readings.");
        return (cost, latest.Values.Sum(state => MemoryMarshal.Cast<byte, double>(state).ToArray().Where((_, index) => index % Figures == 1).Sum()));
    }

    private static byte[] Fold(byte[] json, byte[] state)
    {
        var reading = JsonSerializer.Deserialize<Record>(json, Web)!;
        var rest = MemoryMarshal.Cast<byte, double>(state.AsSpan());
        double time = reading.Time.ToUnixTimeMilliseconds();
        foreach (var value in reading.Signals.Values)
        {
            var isFirst = rest[0]++ == 0;
            (rest[1], rest[2]) = (rest[1] + value, rest[2] + (value * value));
            (rest[3], rest[4]) = isFirst ? (value, value) : (Math.Min(rest[3], value), Math.Max(rest[4], value));
            if (isFirst || time < rest[5])
                (rest[5], rest[6]) = (time, value);
            if (time > rest[7])
                (rest[7], rest[8]) = (time, value);
            rest = rest[Figures..];
        }

        return state;
    }

    private sealed record Record(string Asset, DateTimeOffset Time, Dictionary<string, double> Signals);
}
