using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline.Cluster.Kafka;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>The loop that every role runs, for one membership of its consumer group: read a batch, flush it, save the checkpoints.</summary>
internal sealed partial class WorkerLoop : IDisposable
{
    private const int RecordsAGlance = 32;

    private static readonly TimeSpan ShortestBatch = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan UsualLongestBatch = TimeSpan.FromMilliseconds(150);

    // A flush costs by the asset and not by the record, so a batch takes in all that was waiting when it began, for up to this long.
    private static readonly TimeSpan LongestBatch = TimeSpan.FromSeconds(2);

    private readonly WorkerContext _context;
    private readonly IConsumer<int, int> _consumer;
    private readonly RecordBytes _key = new();
    private readonly RecordBytes _value = new();
    private readonly Tracing _tracing;
    private readonly Stopwatch _sinceRecord = Stopwatch.StartNew();
    private Membership _held;
    private HeldPartition? _recent;
    private ExceptionDispatchInfo? _failure;
    private TimeSpan _linger = ShortestBatch;
    private int _inBatch;
    private bool _isAbandoned;

    public WorkerLoop(WorkerContext context)
    {
        (_context, _tracing, _held) = (context, new Tracing(context.Name), new Membership(context));
        _consumer = KafkaClientSettings.Checked(new ConsumerBuilder<int, int>(context.ConsumerSettings())
            .SetKeyDeserializer(_key)
            .SetValueDeserializer(_value)
            .SetLogHandler((_, entry) => context.Clients.Log(entry))
            .SetErrorHandler((_, error) => OnError(error))
            .SetPartitionsAssignedHandler((_, assigned) => Assign(assigned))
            .SetPartitionsRevokedHandler((_, revoked) => Guarded(() => Revoke(revoked)))
            .SetPartitionsLostHandler((_, _) => Guarded(Lose))
            .Build);
    }

    /// <summary>Whether the group has given this worker its share, which may be nothing.</summary>
    public bool IsAssigned { get; private set; }

    /// <summary>Works until asked to stop, and then settles everything and hands its partitions back.</summary>
    public void Run(CancellationToken stop)
    {
        _consumer.Subscribe(_context.Settings.TopicsOf(_context.Role));
        while (!stop.IsCancellationRequested)
        {
            ReadBatch();
            Flush(Settling.Due(_held.Partitions, _context.Settings.SettledPerSecond, _sinceRecord.Elapsed));
        }

        IsAssigned = false;
        Release([.. _held.Partitions]);
    }

    public void Dispose()
    {
        (_isAbandoned, IsAssigned) = (true, false);
        WorkerMetrics.Hold(_context.Name, []);
        try
        {
            // Leaving the group lets the others take over at once.
            _consumer.Close();
        }
        catch (KafkaException failure)
        {
            _context.Clients.Log(failure.Error);
        }

        _consumer.Dispose();
    }

    private void ReadBatch()
    {
        var began = Stopwatch.GetTimestamp();
        var end = _held.Stage.Rest;
        long waiting = 0;
        while (true)
        {
            var isFirst = _inBatch == 0;
            var isRecord = ReadRecord(end - Stopwatch.GetElapsedTime(began));
            if (isRecord && isFirst)
                (began, end, waiting) = (Stopwatch.GetTimestamp(), _linger, _held.Partitions.Sum(LagOf));

            // Reading the clock costs a fair part of what a record does.
            for (var run = 0; isRecord && run < RecordsAGlance && !_held.Stage.IsFull; run++)
                isRecord = ReadRecord(TimeSpan.Zero);
            if (_held.Stage.IsFull)
                break;
            var age = Stopwatch.GetElapsedTime(began);
            if (age < end)
                continue;
            if (_inBatch == 0 || age >= LongestBatch || _inBatch > waiting)
                break;
            end = age + ShortestBatch;
        }

        if (_inBatch > 0)
            _sinceRecord.Restart();
    }

    /// <summary>A partition's end comes as an event of its own. A busy stage that took one for an empty queue would read one event a flush.</summary>
    private bool ReadRecord(TimeSpan wait)
    {
        for (var before = _inBatch; ReadEvent(wait); wait = TimeSpan.Zero)
        {
            if (_inBatch > before)
                return true;
        }

        return false;
    }

    /// <returns>Whether there was one.</returns>
    private bool ReadEvent(TimeSpan wait)
    {
        ConsumeResult<int, int>? result = null;
        try
        {
            result = _consumer.Consume(Math.Max(0, (int)Math.Ceiling(wait.TotalMilliseconds)));
        }
        catch (ConsumeException failure) when (!failure.Error.IsFatal)
        {
            _context.Clients.Log(failure.Error);
        }

        _failure?.Throw();
        if (result is null)
            return false;
        var partition = _recent is { } recent && recent.Number == result.Partition.Value && recent.Id.Topic == result.Topic
            ? recent
            : _recent = _held.Find(result.Topic, result.Partition.Value);
        if (partition is null)
            return true;
        var offset = result.Offset.Value;
        if (offset != partition.Offset)
            Jump(partition, offset);
        if (result.IsPartitionEOF)
            return true;

        if (_inBatch++ == 0)
            _held.Stage.BeginBatch();
        var message = result.Message;
        _held.Stage.Handle(new Incoming
        {
            Partition = partition,
            Offset = offset,
            Key = _key.Last(message.Key),
            Value = _value.Last(message.Value),
            IsTombstone = message.Value < 0,
            Headers = message.Headers,
            Sent = DateTime.UnixEpoch.Ticks + (message.Timestamp.UnixTimestampMs * TimeSpan.TicksPerMillisecond),
            Trace = _tracing.Continue(partition.Id.Topic, message.Headers),
        });
        partition.Offset = offset + 1;
        return true;
    }

    /// <summary>Compaction and transactions leave gaps too. Records were lost only if the partition now starts after the expected offset.</summary>
    private void Jump(HeldPartition partition, long offset)
    {
        var expected = partition.Offset;
        if (offset < expected)
        {
            Rewound(_context.Log, partition.Source, expected, offset);
        }
        else if (Math.Min(offset, _consumer.GetWatermarkOffsets(partition.Id).Low.Value) - expected is > 0 and var lost && expected >= 0)
        {
            Lost(_context.Log, lost, partition.Source, expected);
            WorkerMetrics.CountLost(_context.Name, partition.Id.Topic, lost);
            _held.Stage.Missed(partition);
        }

        partition.Offset = offset;
    }

    private void Flush(HashSet<HeldPartition> settling)
    {
        var began = Stopwatch.GetTimestamp();
        var moved = _held.Partitions.Where(partition => partition.Offset != partition.SavedOffset).ToList();
        _held.Flush(settling);
        _tracing.EndBatch();

        // Nothing starts from these offsets. They are for the tools that watch lag.
        foreach (var partition in moved)
            _consumer.StoreOffset(new TopicPartitionOffset(partition.Id, partition.Offset));
        WorkerMetrics.Hold(_context.Name, [.. _held.Partitions.Select(partition => (partition.Id.Topic, LagOf(partition)))]);
        if (_inBatch == 0)
            return;
        var took = Stopwatch.GetElapsedTime(began);
        WorkerMetrics.Flushed(_context.Name, took);
        (_inBatch, _linger) = (0, TimeSpan.FromTicks(Math.Clamp(took.Ticks, ShortestBatch.Ticks, UsualLongestBatch.Ticks)));
    }

    private long LagOf(HeldPartition partition) =>
        Math.Max(0, _consumer.GetWatermarkOffsets(partition.Id).High.Value - Math.Max(0, partition.Offset));

    private List<TopicPartitionOffset> Assign(List<TopicPartition> assigned)
    {
        Guarded(() =>
        {
            _held.Claim(assigned);
            IsAssigned = true;
            if (assigned.Count > 0)
                Assigned(_context.Log, _context.Name, assigned.Count, _held.Partitions.Count);
        });
        return assigned.ConvertAll(id => new TopicPartitionOffset(id, _held.Find(id.Topic, id.Partition.Value)?.Offset ?? Offset.End.Value));
    }

    private void Revoke(List<TopicPartitionOffset> revoked) =>
        Release([.. revoked.Select(id => _held.Find(id.Topic, id.Partition.Value)).OfType<HeldPartition>()]);

    private void Release(HashSet<HeldPartition> partitions)
    {
        Flush([.. partitions]);
        _held.Release(partitions);
        _recent = null;
    }

    private void Lose()
    {
        WorkerMetrics.CountFenced(_context.Name);
        Expelled(_context.Log, _context.Name);
        _tracing.EndBatch();
        (_held, _recent, _inBatch, IsAssigned) = (new Membership(_context), null, 0, false);
    }

    private void OnError(Error error)
    {
        _context.Clients.Log(error);
        if (error.IsFatal)
            _failure ??= ExceptionDispatchInfo.Capture(new KafkaException(error));
    }

    /// <summary>The client must finish its rebalance whatever happens in a callback, so a failure waits until it has returned.</summary>
    private void Guarded(Action callback)
    {
        if (_isAbandoned || _failure is not null)
            return;
        try
        {
            callback();
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }
    }

    [LoggerMessage(LogLevel.Information, "The {Role} worker took up {Count} partitions, and now has {Total}.")]
    private static partial void Assigned(ILogger log, string role, int count, int total);

    [LoggerMessage(LogLevel.Warning, "The {Role} worker was out of touch with its group for too long, and has lost its partitions. It joins again.")]
    private static partial void Expelled(ILogger log, string role);

    [LoggerMessage(LogLevel.Error, "Kafka dropped {Count} records of {Partition}, from offset {Offset} on, before they were read. "
        + "Raise the topic's retention or add workers, and send that telemetry again: repeats are harmless.")]
    private static partial void Lost(ILogger log, long count, string partition, long offset);

    [LoggerMessage(
        LogLevel.Error, "{Partition} no longer reaches offset {Expected}: it was cut short or made again. It is read again from {Offset}.")]
    private static partial void Rewound(ILogger log, string partition, long expected, long offset);
}
