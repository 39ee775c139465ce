using System.Diagnostics;
using Confluent.Kafka;
using Survival.Core.Binary;
using Survival.Storage;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>Another worker has claimed a partition that this one took for its own.</summary>
internal sealed class FencedException()
    : Exception("A partition has gone to another worker. This one's unsaved work is dropped, and that one does it again.");

/// <summary>
/// One worker's ownership of its partitions. Every flush saves to Redis; PostgreSQL gets an asset at once when others depend on it, and
/// otherwise when its partition settles. A new owner starts from whichever is later, asset by asset, and replays from the later offset.
/// </summary>
/// <param name="hot">Null for a role that keeps no state.</param>
internal sealed class Tenure(string role, Database database, HotStates? hot, Persistence persistence)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    private readonly string _owner = Guid.NewGuid().ToString("N");
    private readonly List<HeldPartition> _partitions = [];
    private readonly ByteWriter _writer = new();
    private readonly Stopwatch _sinceReport = new();
    private List<PartitionProgress> _reported = [];

    public IReadOnlyList<HeldPartition> Partitions => _partitions;

    /// <summary>That of the rules which the stage works by.</summary>
    public long RulesRevision { get; set; } = -1;

    public T Read<T>(Func<Session, T> work) => persistence.Until(() => database.Read(work));

    public (HeldPartition Partition, IReadOnlyList<FoundState> States) Claim(TopicPartition id, string topicId)
    {
        var claim = persistence.Until(() => database.Write(session => session.Claim(role, id.Topic, id.Partition.Value, topicId, _owner)));
        var (checkpoint, saved) = hot?.Load(id.Partition.Value, _owner, claim) ?? (null, []);
        var partition = new HeldPartition(id, Math.Max(claim.Settled, checkpoint?.Offset ?? claim.Settled))
        {
            SettledOffset = claim.Settled,
            Generation = claim.Generation,
            IsCheckpointBehind = true,
        };
        var states = saved.ToDictionary(pair => pair.Key, pair => new FoundState(pair.Key, pair.Value, Tier.Redis, !checkpoint!.IsSettled));
        foreach (var (asset, state) in hot is null ? [] : Read(session => session.StatesAfter(role, partition.Number, checkpoint?.Generation ?? -1)))
            states[asset] = new FoundState(asset, state, Tier.Postgres, IsUnsettled: false);
        _partitions.Add(partition);
        return (partition, [.. states.Values]);
    }

    /// <summary>Writes to PostgreSQL in one fenced transaction, which takes effect exactly once.</summary>
    /// <param name="urgent">Assets whose state goes with this write, besides all the unsettled ones of the settling partitions.</param>
    /// <param name="work">Gets all those assets. It may be run more than once.</param>
    /// <returns>What the run that was committed gave.</returns>
    public T Store<T>(IReadOnlyCollection<HeldPartition> settling, IEnumerable<HeldAsset> urgent, Func<Session, IReadOnlyList<HeldAsset>, T> work)
    {
        List<HeldAsset> assets = [.. urgent.Union(settling.SelectMany(partition => partition.Unsettled))];
        var writes = _partitions.ConvertAll(partition => new PartitionWrite(
            partition.Id.Topic, partition.Number, partition.Generation + 1, settling.Contains(partition)
                ? partition.Offset
                : partition.SettledOffset));
        T result = default!;
        persistence.Until(() =>
        {
            using var session = database.Begin(Access.Write);
            var fencing = session.Fence(role, _owner, writes);
            if (fencing == Fencing.Refused)
                throw new FencedException();
            if (fencing == Fencing.AlreadyWritten)
                return;
            session.PutStates(role, assets.Select(ColdState));
            result = work(session, assets);
            session.Commit();
        });

        foreach (var (partition, write) in _partitions.Zip(writes))
            (partition.Generation, partition.SettledOffset) = (write.Generation, write.Settled);
        foreach (var asset in assets)
        {
            asset.Partition.Unsettled.Remove(asset);
            asset.Partition.IsCheckpointBehind = true;
        }

        foreach (var partition in settling)
            partition.SinceSettled.Restart();
        return result;
    }

    /// <summary>Saves to Redis and makes the progress known. All outputs must have been acknowledged.</summary>
    public void Save()
    {
        foreach (var partition in hot is null ? [] : _partitions)
        {
            // Refused by Redis but not by PostgreSQL, we still own it: Redis has lost the checkpoint, and memory has all of it.
            while (!hot!.Save(partition, _owner))
            {
                Report(_partitions.ConvertAll(held => ProgressOf(held) with { Offset = held.SavedOffset }));
                hot.StartAfresh(partition, _owner);
            }
        }

        _partitions.ForEach(partition => partition.SavedOffset = partition.Offset);
        var progress = _partitions.ConvertAll(ProgressOf);
        if (_partitions.Count > 0 && (_sinceReport.Elapsed > Heartbeat || !progress.SequenceEqual(_reported)))
            Report(progress);
    }

    public void Release(HeldPartition partition)
    {
        persistence.Until(() => database.Write(session => session.Release(role, partition.Id.Topic, partition.Number, _owner)));
        _partitions.Remove(partition);
    }

    private void Report(List<PartitionProgress> progress)
    {
        if (!persistence.Until(() => database.Write(session => session.Report(role, _owner, progress))))
            throw new FencedException();
        _reported = progress;
        _sinceReport.Restart();
    }

    private PartitionProgress ProgressOf(HeldPartition partition) =>
        new(partition.Id.Topic, partition.Number, partition.Offset, RulesRevision, partition.Outdated);

    private WorkerState ColdState(HeldAsset asset)
    {
        _writer.Clear();
        asset.Write(_writer, Tier.Postgres);
        return new WorkerState(asset.Name, asset.Hash, asset.Partition.Number, asset.Partition.Generation + 1, _writer.ToArray());
    }
}
