using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>The measurements that only a cluster's workers report.</summary>
internal static class WorkerMetrics
{
    private static readonly Meter Meter = new("Survival.Cluster");
    private static readonly ConcurrentDictionary<string, IReadOnlyList<(string Topic, long Lag)>> Partitions = new();

    private static readonly Counter<long> Lost =
        Meter.CreateCounter<long>("survival.records_lost", description: "Records that Kafka dropped before they were read.");
    private static readonly Counter<long> Fenced =
        Meter.CreateCounter<long>("survival.fenced", description: "Times that a worker's partitions were taken from it.");
    private static readonly Counter<long> Retries =
        Meter.CreateCounter<long>("survival.retries", description: "Calls to other services that failed and were made again.");

    private static readonly Histogram<double> Flushes = Meter.CreateHistogram(
        "survival.flush", "s", "The time to store and pass on one batch.", tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 1, 5, 30] });

    static WorkerMetrics()
    {
        Meter.CreateObservableGauge(
            "survival.consumer.lag",
            () => Partitions.SelectMany(role => role.Value.GroupBy(held => held.Topic, held => held.Lag)
                .Select(topic => new Measurement<long>(topic.Sum(), new Tag("role", role.Key), new Tag("topic", topic.Key)))),
            description: "Records in this worker's partitions that it has not read yet.");
        Meter.CreateObservableGauge(
            "survival.consumer.partitions", () => Partitions.Select(role => new Measurement<int>(role.Value.Count, new Tag("role", role.Key))),
            description: "Partitions that this worker owns.");
    }

    /// <summary>Starts the counters at zero, since a rule on a counter's increase cannot see its first value.</summary>
    public static void Begin(string role, IEnumerable<string> topics)
    {
        foreach (var topic in topics)
            CountLost(role, topic, 0);
        Fenced.Add(0, new Tag("role", role));
        Retries.Add(0, new Tag("role", role));
        Hold(role, []);
    }

    public static void Hold(string role, IReadOnlyList<(string Topic, long Lag)> partitions) => Partitions[role] = partitions;

    public static void CountLost(string role, string topic, long records) => Lost.Add(records, new Tag("role", role), new Tag("topic", topic));

    public static void CountFenced(string role) => Fenced.Add(1, new Tag("role", role));

    public static void CountRetry(string role) => Retries.Add(1, new Tag("role", role));

    public static void Flushed(string role, TimeSpan duration) => Flushes.Record(duration.TotalSeconds, new Tag("role", role));
}
