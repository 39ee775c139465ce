using Microsoft.Extensions.Logging;
using Survival.Core.Binary;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Storage.Postgres;
using Survival.Storage.Redis;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>Moves the states of one role's partitions to and from Redis.</summary>
internal sealed partial class HotStates(string role, InnerTopic topic, RedisCheckpoints redis, Persistence persistence, ILogger log)
{
    // Redis serves nobody else during a script. A state that is ahead of its offset only makes some of the replay a repeat.
    private const int BytesAStep = 4 << 20;

    private readonly ByteWriter _writer = new();

    /// <summary>Claims a partition's checkpoint and reads it.</summary>
    /// <param name="claim">A checkpoint of a later generation than PostgreSQL's is from before that was restored, and is dropped.</param>
    public (Checkpoint? Checkpoint, Dictionary<string, byte[]> States) Load(int partition, string owner, PartitionClaim claim) =>
        persistence.Until(() =>
    {
        var hold = HoldOf(partition, owner, step: 0);
        if (redis.Claim(hold) is { } checkpoint && checkpoint.Generation <= claim.Generation && redis.States(hold) is { } states)
            return (claim.IsOtherTopic ? checkpoint with { Offset = claim.Settled } : checkpoint, states);
        redis.Reset(hold);
        return ((Checkpoint?)null, new Dictionary<string, byte[]>());
    });

    /// <returns>False where Redis refused.</returns>
    public bool Save(HeldPartition partition, string owner)
    {
        if (partition.Unsaved.Count == 0 && partition.Offset == partition.SavedOffset && !partition.IsCheckpointBehind)
            return true;
        var (states, bytes) = (new List<(string, byte[])>(), 0);
        foreach (var asset in partition.Unsaved)
        {
            if (bytes > BytesAStep)
            {
                if (!Step(partition, owner, states, checkpoint: null))
                    return false;
                (states, bytes) = ([], 0);
            }

            _writer.Clear();
            asset.Write(_writer, Tier.Redis);
            states.Add((asset.Name, _writer.ToArray()));
            bytes += _writer.Length;
        }

        if (!Step(partition, owner, states, new Checkpoint(partition.Offset, partition.Generation, partition.Unsettled.Count == 0)))
            return false;
        partition.Unsaved.ForEach(asset => asset.IsUnsaved = false);
        partition.Unsaved.Clear();
        partition.IsCheckpointBehind = false;
        return true;
    }

    /// <summary>Empties a partition's checkpoint, so that the next save writes all of it.</summary>
    public void StartAfresh(HeldPartition partition, string owner)
    {
        Refilling(log, partition.Source);
        persistence.Until(() => redis.Reset(HoldOf(partition.Number, owner, step: 0)));
        (partition.Step, partition.IsCheckpointBehind) = (0, true);
        foreach (var asset in partition.Assets.Values)
            asset.MarkUnsaved();
    }

    private bool Step(HeldPartition partition, string owner, List<(string, byte[])> states, Checkpoint? checkpoint)
    {
        var hold = HoldOf(partition.Number, owner, ++partition.Step);
        return persistence.Until(() => redis.Save(hold, states, checkpoint));
    }

    private CheckpointHold HoldOf(int partition, string owner, long step) =>
        new(FormattableString.Invariant($"survival:{role}:{topic.Id}:{partition}"), owner, step);

    [LoggerMessage(LogLevel.Warning, "Redis has lost the checkpoint of {Partition}. It is written again from memory, and nothing is lost.")]
    private static partial void Refilling(ILogger log, string partition);
}
