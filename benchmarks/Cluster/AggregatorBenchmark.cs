using System.Diagnostics;
using Confluent.Kafka;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline.Cluster;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Cluster;

/// <summary>Seconds by the clock, and seconds of this process's CPU, which include the mock broker's.</summary>
internal readonly record struct Cost(double Seconds, double CpuSeconds)
{
    public static Cost Now() => new(Stopwatch.GetElapsedTime(0).TotalSeconds, Environment.CpuUsage.TotalTime.TotalSeconds);

    public static Cost Since(Cost began) => new(Now().Seconds - began.Seconds, Now().CpuSeconds - began.CpuSeconds);
}

/// <summary>From JSON in Kafka to snapshots in Kafka and Redis. That takes two of our workers, ingest and aggregator, and both are timed.</summary>
internal sealed class AggregatorBenchmark : Benchmark
{
    private const int Readings = 2_000_000;

    public override string Name => "aggregator";

    public override IEnumerable<Figure> Run()
    {
        using var kafka = new KafkaCluster();
        using var postgres = new PostgresServer();
        using var redis = new RedisServer();
        using var topic = new TelemetryTopic(kafka, new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero), assets: 10_000);
        for (var sent = 0; sent < Readings; sent += Readings / 20)
            topic.Fill(Readings / 20);

        Cost Ours()
        {
            using var cluster = new BenchCluster(kafka, postgres, redis, topic.Name, new FleetSettings(), "ingest", "aggregator");
            var began = Cost.Now();
            cluster.WaitFor(WorkerRole.Aggregator);
            var cost = Cost.Since(began);
            cluster.Stop();
            var sum = cluster.Store.Database.Read(
                session => session.AssetNames().SelectMany(asset => session.Snapshots(asset)).Sum(day => day.Summaries.ToArray().Sum(of => of.Sum)));
            RequireSame("The sum of all values", sum, topic.Sum, 1e-10);
            return cost;
        }

        // They take turns, so that a slow spell of the machine falls on both.
        var rounds = Enumerable.Range(0, 3).Select(_ => (Ours: Ours(), Bare: BareLoop(kafka, topic.Name))).ToList();
        var (ours, bare) = (rounds.MinBy(round => round.Ours.Seconds).Ours, rounds.MinBy(round => round.Bare.Seconds).Bare);
        var work = $"{Readings:N0} readings from {topic.Assets:N0} assets";
        yield return new Figure(
            work, $"{Readings / ours.Seconds:N0} readings a second, {Words.Number(1e6 * ours.CpuSeconds / Readings)} µs of CPU each");
        yield return Figure.Ratio(work, ours.Seconds, "a bare consume loop", bare.Seconds, target: 0.3);

        var (streamiz, theirSum) = StreamizPeer.Run(kafka, topic.Name, Readings);
        RequireSame("The sum of all values", topic.Sum, theirSum, 1e-10);
        yield return Figure.Ratio(work, ours.Seconds, "Streamiz", streamiz.Seconds, target: 3);
        yield return new Figure(
            "CPU seconds, without Redis's and PostgreSQL's",
            $"{Words.Number(ours.CpuSeconds)}; Streamiz {Words.Number(streamiz.CpuSeconds)}; the bare loop {Words.Number(bare.CpuSeconds)}");
    }

    private static Cost BareLoop(KafkaCluster kafka, string topic)
    {
        using var consumer = new ConsumerBuilder<byte[], byte[]>(new ConsumerConfig
        {
            BootstrapServers = kafka.BootstrapServers,
            GroupId = $"bare{Guid.NewGuid():N}",
            AutoOffsetReset = AutoOffsetReset.Earliest,
            FetchWaitMaxMs = 25,
            FetchQueueBackoffMs = 10,
        }).Build();
        consumer.Subscribe(topic);
        consumer.Consume();
        var began = Cost.Now();
        for (var read = 1; read < Readings; read++)
            _ = consumer.Consume(60_000) ?? throw new TimeoutException($"The broker kept only {read} readings.");
        return Cost.Since(began);
    }
}
