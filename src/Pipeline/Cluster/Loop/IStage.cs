using Confluent.Kafka;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>One record of a topic. Its bytes are valid until the next is read.</summary>
internal readonly ref struct Incoming
{
    public required HeldPartition Partition { get; init; }

    public required long Offset { get; init; }

    public required ReadOnlySpan<byte> Key { get; init; }

    public required ReadOnlySpan<byte> Value { get; init; }

    public bool IsTombstone { get; init; }

    public Headers? Headers { get; init; }

    /// <summary>The record's timestamp in UTC ticks.</summary>
    public long Sent { get; init; }

    /// <summary>The trace context to hand on.</summary>
    public string? Trace { get; init; }

    public (byte[]? Key, byte[]? Value) Original() => (Key.IsEmpty ? null : Key.ToArray(), IsTombstone ? null : Value.ToArray());
}

/// <summary>What a role does inside the shared loop. It lives on the loop's thread, and is dropped whole when anything goes wrong.</summary>
internal interface IStage
{
    /// <summary>Whether the batch must end, to bound memory.</summary>
    bool IsFull { get; }

    /// <summary>How long it can do without a flush when no record comes.</summary>
    TimeSpan Rest { get; }

    void Take(HeldPartition partition, IReadOnlyList<FoundState> states);

    /// <summary>Lets go of a partition, after a flush that settled it.</summary>
    void Release(HeldPartition partition);

    /// <summary>Called before a batch's first record.</summary>
    void BeginBatch();

    void Handle(in Incoming record);

    /// <summary>Told that Kafka dropped records of a partition before they were read.</summary>
    void Missed(HeldPartition partition);

    /// <summary>Stores and sends what the batch came to, and returns once that is acknowledged. It is also called when no record came.</summary>
    /// <param name="settling">The partitions whose routine changes are due to be written to PostgreSQL.</param>
    void Flush(HashSet<HeldPartition> settling);
}
