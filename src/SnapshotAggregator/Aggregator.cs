using Survival.Core;
using Survival.Core.Records;

namespace Survival.SnapshotAggregator;

/// <summary>The first stage: checks each reading's values and folds it into its asset's snapshot.</summary>
internal static class Aggregator
{
    /// <summary>Every reading is counted in the tally as accepted, repeated or rejected, and what is set aside is added to the rejections.</summary>
    public static void Fold(RecordBatch batch, SignalRules rules, Func<string, AssetAggregate> aggregateOf, Tally tally, List<Rejection> rejections)
    {
        AssetAggregate? aggregate = null;
        for (var i = 0; i < batch.Readings.Count; i++)
        {
            var reading = batch.Readings[i];
            var measurements = reading.Measurements;
            if (measurements.IsEmpty || !rules.AllowsAll(measurements))
            {
                measurements = Sift(reading, batch.Source, rules, rejections);
                if (measurements.IsEmpty)
                    continue;
            }

            if (!ReferenceEquals(aggregate?.Asset, reading.Asset))
                aggregate = aggregateOf(reading.Asset);
            switch (aggregate.Add(reading.Time, measurements, rules))
            {
                case ReadingOutcome.Accepted:
                    tally.Accepted++;
                    break;
                case ReadingOutcome.Repeated:
                    tally.Repeated++;
                    break;
                default:
                    var reason = $"The asset would have more than the limit of {Limits.SignalsPerAsset:N0} signals and event codes. "
                        + "Check that names do not carry values or serial numbers.";
                    rejections.Add(Reject(reading, batch.Source, reason));
                    break;
            }
        }
    }

    /// <summary>The measurements that stand. If none does, the whole reading is rejected.</summary>
    private static Measurement[] Sift(ReadingView reading, string? source, SignalRules rules, List<Rejection> rejections)
    {
        var judged = reading.Measurements.ToArray().ToLookup(rules.Objection);
        var objections = judged.Select(group => group.Key).OfType<string>().ToList();
        Measurement[] kept = [.. judged[null]];
        if (kept.Length == 0)
        {
            rejections.Add(Reject(reading, source, objections.FirstOrDefault() ?? "The reading has no value and no event."));
            return kept;
        }

        foreach (var objection in objections)
            rejections.Add(Reject(reading, source, objection + " The rest of the reading was kept.") with { Scope = RejectionScope.Value });
        return kept;
    }

    private static Rejection Reject(ReadingView reading, string? source, string reason) =>
        new(RecordKind.Telemetry, source, reading.Line, reason) { Asset = reading.Asset, Record = Json.Write(reading.ToReading()) };
}
