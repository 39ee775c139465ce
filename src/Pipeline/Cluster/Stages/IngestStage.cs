using Microsoft.Extensions.Logging;
using Survival.Contracts;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.Pipeline.Feeds;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>Reads the input topics. Readings go on keyed by asset; the other records are stored together with the offsets, so exactly once.</summary>
internal sealed partial class IngestStage(WorkerContext context, Tenure tenure) : IStage
{
    private const int MostBytes = 32 << 20;
    private const int MostStoredRecords = 1000;

    private readonly Dictionary<string, (RecordKind Kind, MessageDecoder Decoder)> _inputs = context.Settings.Inputs.ToDictionary(
        input => input.Name,
        input => (input.Kind, new MessageDecoder(input.Format, input.Kind, context.Registry is { } registry ? registry.Find : null)));

    private readonly ReadingPacker _packer = new(context.Broker.Readings);
    private readonly RecordBatch _batch = new();
    private readonly List<AssetRecord> _assets = [];
    private readonly List<WorkOrder> _orders = [];
    private readonly List<Rejection> _rejections = [];
    private Dispatch _dispatch = context.NewDispatch();
    private KnownFleet _fleet = KnownFleet.None;
    private (HeldPartition? Partition, MessageDecoder Decoder) _recent;
    private DateTimeOffset _now;
    private long _rejectedBytes;

    public bool IsFull => _packer.Bytes + _rejectedBytes > MostBytes || _assets.Count + _orders.Count + _rejections.Count >= MostStoredRecords;

    public TimeSpan Rest => Settling.Shortest;

    public void Take(HeldPartition partition, IReadOnlyList<FoundState> states)
    {
    }

    public void Release(HeldPartition partition)
    {
    }

    public void Missed(HeldPartition partition)
    {
    }

    public void BeginBatch()
    {
        (_fleet, _now) = (tenure.Read(_fleet.Refreshed), context.Store.Clock.GetUtcNow());
        foreach (var input in _inputs.Values)
            input.Decoder.Fleet = _fleet.Settings;
    }

    public void Handle(in Incoming record)
    {
        if (_recent.Partition != record.Partition)
            _recent = (record.Partition, _inputs[record.Partition.Id.Topic].Decoder);
        _batch.Clear();
        _batch.Source = record.Partition.Source;
        Decode(record);

        // A producer's clock may be anywhere, and the time only serves to measure latency.
        var arrived = record.Sent > DateTime.UnixEpoch.Ticks ? Math.Min(record.Sent, _now.UtcTicks) : _now.UtcTicks;
        _packer.Add(_batch, new ReadingHeader(_fleet.Revision, Import: 0, arrived), record.Trace);
        if (_batch.Count == _batch.Readings.Count)
            return;
        _assets.AddRange(_batch.Assets.Select(located => located.Record));
        _orders.AddRange(_batch.WorkOrders.Select(located => located.Record));
        if (_batch.Rejections.Count == 0)
            return;

        // A vendor's page may have thousands of faults. Storage gets them all, and the topic gets the page once.
        _rejections.AddRange(_batch.Rejections);
        _rejectedBytes += record.Value.Length;
        context.Broker.Reject(_batch.Rejections[0], _dispatch, record.Original());
    }

    public void Flush(HashSet<HeldPartition> settling)
    {
        _packer.Send(_dispatch);
        _dispatch.Finish();
        (_dispatch, _rejectedBytes) = (context.NewDispatch(), 0);
        if (tenure.Partitions.All(partition => partition.IsSettled))
            return;

        var tally =
            tenure.Store(tenure.Partitions, [], (session, _) => RecordIntake.Keep(session, _assets, _orders, _rejections, _fleet.Settings, _now));
        PipelineMetrics.Count(tally);
        foreach (var warning in tally.Warnings)
            Doubtful(context.Log, warning);
        _assets.Clear();
        _orders.Clear();
        _rejections.Clear();
    }

    private void Decode(in Incoming record)
    {
        byte[]? schema = null;
        record.Headers?.TryGetLastBytes(MessageDecoder.SchemaHeader, out schema);
        try
        {
            _recent.Decoder.Read(record.Value, record.Offset, _now, _batch, schema);
        }
        catch (RegistryUnavailableException)
        {
            DecodeWhenRegistryAnswers(record.Value.ToArray(), record.Offset, schema);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A fault of ours that one record sets off must not stop the partition for ever.
            _batch.Clear();
            var reason = $"The record could not be read. Please report this: {failure.Message}";
            _batch.Rejections.Add(new Rejection(_inputs[record.Partition.Id.Topic].Kind, _batch.Source, record.Offset, reason));
        }
    }

    private void DecodeWhenRegistryAnswers(byte[] value, long offset, byte[]? schema) =>
        context.Persistence.Until(() => _recent.Decoder.Read(value, offset, _now, _batch, schema));

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void Doubtful(ILogger log, string warning);
}
