using System.Collections.Concurrent;
using System.Diagnostics;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Messages;
using Survival.Pipeline.Cluster.Stages;
using Survival.SnapshotAggregator;

namespace Survival.Pipeline.Cluster.Front;

/// <summary>Takes requests' records. Readings are durable once the brokers have them, before anyone can know whether they are repeats.</summary>
internal sealed class Requests(FleetStore store)
{
    private const int MostRecordsWaiting = 200_000;

    // Stands for what a request costs however few its records: a task, and perhaps a turn at the database.
    private const int RecordsARequestIsWorth = 50;
    private static readonly TimeSpan FleetAge = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentBag<ReadingPacker> _packers = [];
    private volatile KnownFleet _fleet = KnownFleet.None;
    private long _fleetReadAt;
    private long _recordsWaiting;

    public async Task<Tally> SubmitAsync(RecordBatch batch, Func<Task<Broker>> connect)
    {
        // A request that is larger than the whole queue still gets in when it is alone.
        var size = batch.Count + RecordsARequestIsWorth;
        var waiting = Interlocked.Add(ref _recordsWaiting, size);
        try
        {
            if (waiting > MostRecordsWaiting && waiting > size)
                throw new BusyException();
            var (tally, fleet) = (new Tally(), Fleet());
            if (batch.Readings.Count + batch.Rejections.Count > 0)
                await PublishAsync(batch, await connect(), fleet, tally);
            Handover.Store(store, batch, fleet.Settings, tally);
            return tally;
        }
        finally
        {
            Interlocked.Add(ref _recordsWaiting, -size);
        }
    }

    private async Task PublishAsync(RecordBatch batch, Broker broker, KnownFleet fleet, Tally tally)
    {
        using var span = Tracing.Source.StartActivity($"send {broker.Readings.Name}", ActivityKind.Producer)?.SetTag("messaging.system", "kafka");
        var packer = _packers.TryTake(out var spare) ? spare : new ReadingPacker(broker.Readings);
        var dispatch = new Dispatch(broker.Publisher, CancellationToken.None);
        var firstOversized = batch.Rejections.Count;
        tally.Accepted = packer.Add(batch, new ReadingHeader(fleet.Revision, Import: 0, store.Clock.GetUtcNow().UtcTicks), span?.Id);
        packer.Send(dispatch);
        _packers.Add(packer);
        batch.Rejections.ForEach(rejection => broker.Reject(rejection, dispatch));
        Foretell(batch, firstOversized, new SignalRules(fleet.Settings), tally);
        await dispatch.FinishAsync();
    }

    /// <summary>Tells the sender of the values that the aggregator will set aside, by folding the doubtful readings into nothing.</summary>
    private static void Foretell(RecordBatch batch, int firstOversized, SignalRules rules, Tally tally)
    {
        var doubtful = new RecordBatch { Source = batch.Source };
        var refused = batch.Rejections.Skip(firstOversized).Select(rejection => rejection.Line).ToHashSet();
        for (var i = 0; i < batch.Readings.Count; i++)
        {
            var reading = batch.Readings[i];
            var isSound = reading.Measurements.Length is > 0 and <= Core.Limits.SignalsPerAsset && rules.AllowsAll(reading.Measurements);
            if (!isSound && !refused.Contains(reading.Line))
                doubtful.Readings.Add(reading.ToReading(), reading.Line);
        }

        var rejections = new List<Rejection>();
        Aggregator.Fold(doubtful, rules, asset => new AssetAggregate(asset, [], (_, _) => null), new Tally(), rejections);
        rejections.ForEach(tally.Count);
        tally.Accepted -= tally.Rejected;
    }

    private KnownFleet Fleet()
    {
        if (_fleet != KnownFleet.None && Stopwatch.GetElapsedTime(Volatile.Read(ref _fleetReadAt)) < FleetAge)
            return _fleet;
        _fleet = store.Database.Read(_fleet.Refreshed);
        Volatile.Write(ref _fleetReadAt, Stopwatch.GetTimestamp());
        return _fleet;
    }
}
