using System.Collections.Concurrent;
using System.Diagnostics;
using Confluent.Kafka;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline.Cluster;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Cluster;

/// <summary>
/// From handing a reading to a producer until its due alert is read from the alert topic. Every role, the broker, the databases and the
/// producer share the machine. Among the load, probe assets pass their age limit.
/// </summary>
internal sealed class ClusterLatencyBenchmark : Benchmark
{
    private const int Backlog = 1_000_000;
    private const int Probes = 300;
    private const int LoadSeconds = 15;
    private const double Limit = 1000;

    private static readonly double[] SharesOfPeak = [0.01, 0.1, 0.5];

    private static readonly FleetSettings Fleet = new()
    {
        Components = new Dictionary<string, ComponentSettings>
        {
            ["engine"] = new() { Clock = TelemetryTopic.Meter, Costs = new Costs(1, 10), MaxAge = Limit },
        },
    };

    public override string Name => "cluster-latency";

    public override IEnumerable<Figure> Run()
    {
        using var kafka = new KafkaCluster();
        using var postgres = new PostgresServer();
        using var redis = new RedisServer();
        var start = TimeProvider.System.GetUtcNow().AddMinutes(-30);
        using var topic = new TelemetryTopic(kafka, start);
        using var cluster = new BenchCluster(kafka, postgres, redis, topic.Name, Fleet, "ingest", "aggregator", "scorer", "alerts");
        for (var probe = 0; probe < 3 * Probes; probe++)
            topic.Send(ProbeAt(probe, start, Limit - 0.01));
        topic.Fill(5 * TelemetryTopic.Assets);
        cluster.WaitFor(WorkerRole.Scorer);

        var flood = topic.Make(Backlog);
        var peak = Backlog / Seconds(
            () =>
            {
                flood.ForEach(topic.Send);
                topic.Fill(0);
                cluster.WaitFor(WorkerRole.Scorer);
            },
            runs: 1);
        yield return new Figure($"Peak load from {TelemetryTopic.Assets:N0} assets, producer to scores", $"{peak:N0} readings a second");

        using var alerts = new ConsumerBuilder<string, Ignore>(new ConsumerConfig
        {
            BootstrapServers = kafka.BootstrapServers,
            GroupId = "probes",
            FetchWaitMaxMs = 10,
        }).Build();
        alerts.Assign(new TopicPartitionOffset(cluster.AlertTopic, 0, Offset.Beginning));
        foreach (var (round, share) in SharesOfPeak.Index())
        {
            var seconds = Latencies(topic, alerts, share * peak, round * Probes, start.AddMinutes(10));
            var (median, p99) = (seconds[Probes / 2], seconds[(int)(0.99 * Probes) - 1]);
            yield return new Figure(
                $"Reading to alert at {Words.Percent(share)} of peak", $"99th percentile {Words.Number(p99)} s, median {Words.Number(median)} s",
                share == 0.5 ? "under 1 s" : "", share == 0.5 ? p99 < 1 : null);
        }
    }

    private static Message<byte[], byte[]> ProbeAt(int number, DateTimeOffset time, double hours) =>
        TelemetryTopic.MessageOf(
            new Reading($"probe-{number}", time) { Signals = new Dictionary<string, double> { [TelemetryTopic.Meter] = hours } });

    private static List<double> Latencies(
        TelemetryTopic topic, IConsumer<string, Ignore> alerts, double perSecond, int firstProbe, DateTimeOffset time)
    {
        var (load, sent) = (topic.Make((int)(perSecond * LoadSeconds)), new ConcurrentDictionary<string, double>());
        var clock = Stopwatch.StartNew();
        var sending = Task.Factory.StartNew(
            () =>
            {
                for (var (next, probe) = (0, 0); probe < Probes; Thread.Sleep(2))
                {
                    var share = Math.Min(1, clock.Elapsed.TotalSeconds / LoadSeconds);
                    for (; next < share * load.Count; next++)
                        topic.Send(load[next]);
                    for (; probe < share * Probes; probe++)
                    {
                        // From when it was to be sent, so that a producer that is held up flatters nothing.
                        sent[$"probe-{firstProbe + probe}"] = (double)probe * LoadSeconds / Probes;
                        topic.Send(ProbeAt(firstProbe + probe, time, Limit + 0.01));
                    }
                }
            },
            TaskCreationOptions.LongRunning);

        var seconds = new List<double>();
        while (seconds.Count < Probes)
        {
            var alert = alerts.Consume(180_000) ?? throw new TimeoutException($"Only {seconds.Count} of {Probes} alerts came.");
            if (sent.TryRemove(alert.Message.Key, out var at))
                seconds.Add(clock.Elapsed.TotalSeconds - at);
        }

        sending.Wait();
        return [.. seconds.Order()];
    }
}
