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

    private static readonly DateTimeOffset Start = TimeProvider.System.GetUtcNow().AddMinutes(-30);
    private static readonly double[] SharesOfPeak = [0.05, 0.1, 0.5];

    private static readonly FleetSettings Fleet = new()
    {
        Components = new Dictionary<string, ComponentSettings>
        {
            ["engine"] = new() { Clock = TelemetryTopic.Meter, Costs = new Costs(1, 10), MaxAge = Limit },
        },
    };

    public override string Name => "cluster-latency";

    public override IEnumerable<Figure> Run() => Measure(10_000).Concat(Measure(100_000));

    private static IEnumerable<Figure> Measure(int assets)
    {
        var (peak, singly) = OnNewCluster(assets, (topic, cluster, _) => (Rate(topic, cluster, Backlog), Rate(topic, cluster, assets)));
        yield return new Figure($"Peak load from {assets:N0} assets, producer to scores", $"{peak:N0} readings a second");
        yield return new Figure("The same with one reading from each asset", $"{singly:N0} readings a second");

        foreach (var share in SharesOfPeak)
        {
            var seconds = OnNewCluster(assets, (topic, _, alerts) => Latencies(topic, alerts, share * peak));
            var (median, p99) = (seconds[Probes / 2], seconds[(int)(0.99 * Probes) - 1]);
            yield return new Figure(
                $"Reading to alert at {Words.Percent(share)} of peak", $"99th percentile {Words.Number(p99)} s, median {Words.Number(median)} s",
                share == 0.5 ? "under 1 s" : "", share == 0.5 ? p99 < 1 : null);
        }
    }

    private static double Rate(TelemetryTopic topic, BenchCluster cluster, int readings)
    {
        var flood = topic.Make(readings);
        return readings / Seconds(
            () =>
            {
                flood.ForEach(topic.Send);
                topic.Fill(0);
                cluster.WaitFor(WorkerRole.Scorer);
            },
            runs: 1);
    }

    /// <summary>
    /// Measures a cluster that has scored its assets and has delivered one alert. The mock broker searches a partition from its start for every
    /// fetch, so one that served an earlier measurement would take a quarter of the machine.
    /// </summary>
    private static T OnNewCluster<T>(int assets, Func<TelemetryTopic, BenchCluster, IConsumer<string, Ignore>, T> measure)
    {
        using var kafka = new KafkaCluster();
        using var postgres = new PostgresServer();
        using var redis = new RedisServer();
        using var topic = new TelemetryTopic(kafka, Start, assets);
        using var cluster = new BenchCluster(kafka, postgres, redis, topic.Name, Fleet, "ingest", "aggregator", "scorer", "alerts");
        using var alerts = new ConsumerBuilder<string, Ignore>(new ConsumerConfig
        {
            BootstrapServers = kafka.BootstrapServers,
            GroupId = "probes",
            FetchWaitMaxMs = 10,
        }).Build();
        alerts.Assign(new TopicPartitionOffset(cluster.AlertTopic, 0, Offset.Beginning));
        for (var probe = 0; probe < Probes; probe++)
            topic.Send(ProbeAt(probe, Start, Limit - 0.01));
        topic.Send(ProbeAt(Probes, Start, Limit + 0.01));
        topic.Fill(2 * assets);
        cluster.WaitFor(WorkerRole.Scorer);
        while (cluster.Store.Database.Read(session => session.Number("SELECT COUNT(*) FROM lives")) < assets + Probes)
            Thread.Sleep(100);
        _ = alerts.Consume(180_000) ?? throw new TimeoutException("The first alert did not come.");
        return measure(topic, cluster, alerts);
    }

    private static Message<byte[], byte[]> ProbeAt(int number, DateTimeOffset time, double hours) =>
        TelemetryTopic.MessageOf(
            new Reading($"probe-{number}", time) { Signals = new Dictionary<string, double> { [TelemetryTopic.Meter] = hours } });

    private static List<double> Latencies(TelemetryTopic topic, IConsumer<string, Ignore> alerts, double perSecond)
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
                        sent[$"probe-{probe}"] = (double)probe * LoadSeconds / Probes;
                        topic.Send(ProbeAt(probe, Start.AddMinutes(10), Limit + 0.01));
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
