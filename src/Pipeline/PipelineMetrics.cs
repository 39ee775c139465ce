using System.Diagnostics.Metrics;
using Survival.Core.Records;
using Survival.Storage.Tables;

namespace Survival.Pipeline;

/// <summary>The measurements that both ways of running report.</summary>
internal static class PipelineMetrics
{
    public static readonly Meter Meter = new("Survival.Pipeline");

    private static readonly Counter<long> Records = Meter.CreateCounter<long>("survival.records", description: "Records taken in, by outcome.");
    private static readonly Counter<long> DroppedValues = Meter.CreateCounter<long>(
        "survival.dropped_values", description: "Values set aside from kept readings.");
    private static readonly Counter<long> AlertEvents = Meter.CreateCounter<long>(
        "survival.alert_events", description: "Messages put in the outbox, by type.");
    private static readonly Counter<long> Refits = Meter.CreateCounter<long>("survival.refits", description: "Refits of one component, by outcome.");

    private static readonly Histogram<double> Latency = Meter.CreateHistogram(
        "survival.reading_to_alert", "s", "From a record's arrival until its asset's scores and alerts are stored.", tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600] });

    public static void Count(Tally tally)
    {
        Records.Add(tally.Accepted, new KeyValuePair<string, object?>("outcome", "accepted"));
        Records.Add(tally.Repeated, new KeyValuePair<string, object?>("outcome", "repeated"));
        Records.Add(tally.Rejected, new KeyValuePair<string, object?>("outcome", "rejected"));
        DroppedValues.Add(tally.DroppedValues);
    }

    public static void Count(AlertEvent message) => AlertEvents.Add(1, new KeyValuePair<string, object?>("type", message.Type));

    public static void CountRefit(string outcome) => Refits.Add(1, new KeyValuePair<string, object?>("outcome", outcome));

    public static void Scored(TimeSpan sinceArrival) => Latency.Record(sinceArrival.TotalSeconds);
}
