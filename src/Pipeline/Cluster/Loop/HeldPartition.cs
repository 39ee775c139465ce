using System.Diagnostics;
using Confluent.Kafka;
using Survival.Core.Binary;
using Survival.Pipeline.Cluster.Kafka;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>A partition that this worker owns, with its assets and what of them is not yet in Redis (unsaved) or PostgreSQL (unsettled).</summary>
internal sealed class HeldPartition(TopicPartition id, long offset)
{
    public TopicPartition Id { get; } = id;

    public int Number => Id.Partition.Value;

    /// <summary>How a rejection names it.</summary>
    public string Source { get; } = FormattableString.Invariant($"{id.Topic}/{id.Partition.Value}");

    /// <summary>The next to read; negative before the first record.</summary>
    public long Offset { get; set; } = offset;

    public long SavedOffset { get; set; } = offset;

    public required long SettledOffset { get; set; }

    public required long Generation { get; set; }

    /// <summary>The last step saved in Redis.</summary>
    public long Step { get; set; }

    /// <summary>Whether PostgreSQL has had states that the checkpoint in Redis does not know of.</summary>
    public bool IsCheckpointBehind { get; set; }

    public Stopwatch SinceSettled { get; } = Stopwatch.StartNew();

    public Dictionary<string, HeldAsset> Assets { get; } = [];

    public List<HeldAsset> Unsaved { get; } = [];

    public HashSet<HeldAsset> Unsettled { get; } = [];

    /// <summary>How many of its assets the scorer has still to score under the rules in force.</summary>
    public int Outdated { get; set; }

    public bool IsSettled => Offset == SettledOffset && Unsettled.Count == 0;
}

/// <summary>What a stage keeps of one asset.</summary>
internal abstract class HeldAsset(string name, HeldPartition partition)
{
    public string Name { get; } = name;

    public int Hash { get; } = Murmur2.Of(name);

    public HeldPartition Partition { get; } = partition;

    public bool IsUnsaved { get; set; }

    public void MarkChanged()
    {
        MarkUnsaved();
        Partition.Unsettled.Add(this);
    }

    public void MarkUnsaved()
    {
        if (!IsUnsaved)
            Partition.Unsaved.Add(this);
        IsUnsaved = true;
    }

    /// <summary>Writes its state for Redis, or for PostgreSQL without what another table there holds.</summary>
    public abstract void Write(ByteWriter writer, Tier tier);
}

internal enum Tier
{
    Redis,
    Postgres,
}

/// <summary>An asset's state as a new owner finds it.</summary>
/// <param name="From">If PostgreSQL, what was to follow that write may never have been sent.</param>
/// <param name="IsUnsettled">Whether PostgreSQL may have an older one.</param>
internal readonly record struct FoundState(string Asset, byte[] State, Tier From, bool IsUnsettled);
