using System.Text;
using Survival.Core.Binary;
using Survival.Core.Snapshots;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.SnapshotAggregator;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// What the aggregator keeps of one asset: its latest snapshot, which PostgreSQL may not have yet, and what is still to be announced.
/// </summary>
internal sealed class AggregatedAsset(string name, HeldPartition partition) : HeldAsset(name, partition)
{
    private const int FormatVersion = 1;

    private byte[] _state = [];
    private AssetAggregate? _aggregate;
    private OpenSnapshot? _open;
    private long _revision;

    public byte[] Key { get; } = Encoding.UTF8.GetBytes(name);

    /// <summary>The latest snapshot's; null before the first.</summary>
    public long? Period { get; private set; }

    /// <summary>The latest snapshot as of the last flush.</summary>
    public byte[] Latest { get; set; } = [];

    /// <summary>When the latest period closes; null once it has.</summary>
    public long? ClosesAt { get; set; }

    /// <summary>The first period of the last change. It is kept so that a new owner can announce the change again.</summary>
    public long ChangedFrom { get; set; }

    /// <summary>The import of the last readings, or 0.</summary>
    public long Import { get; set; }

    public long Arrived { get; set; }

    public string? Trace { get; set; }

    public bool IsInBatch { get; set; }

    /// <summary>Whether the last change is still to be announced.</summary>
    public bool IsNews { get; set; }

    public bool BeginsPeriod { get; private set; }

    public long LastReading => _aggregate?.LastReading ?? 0;

    public bool FitsInMessage => Latest.Length < Publisher.LargestValue;

    public StoredSnapshot Stored => new(Name, Period!.Value, _revision, Latest);

    public static AggregatedAsset Read(FoundState found, HeldPartition partition)
    {
        var reader = new ByteReader(found.State);
        reader.ReadVersion(FormatVersion, "aggregator state");
        return new AggregatedAsset(found.Asset, partition)
        {
            Period = reader.ReadLong(),
            _revision = reader.ReadCount(),
            ClosesAt = reader.ReadOptionalLong(),
            ChangedFrom = reader.ReadLong(),
            Import = reader.ReadCount(),
            _state = reader.ReadBytes().ToArray(),
            Latest = reader.ReadBytes().ToArray(),
            BeginsPeriod = found.From == Tier.Postgres,
        };
    }

    public override void Write(ByteWriter writer, Tier tier)
    {
        writer.WriteByte(FormatVersion);
        writer.WriteLong(Period!.Value);
        writer.WriteCount(_revision);
        writer.WriteOptionalLong(ClosesAt);
        writer.WriteLong(ChangedFrom);
        writer.WriteCount(Import);
        writer.WriteBytes(_state);
        writer.WriteBytes(tier == Tier.Redis ? Latest : []);
    }

    /// <param name="stored">Gives a snapshot of an earlier period than the latest.</param>
    public AssetAggregate Aggregate(Func<string, long, OpenSnapshot?> stored) => _aggregate ??= Open(stored);

    /// <summary>Lets go of the earlier periods' snapshots, which it adds to the list.</summary>
    /// <returns>Whether anything has changed since the last flush.</returns>
    public bool TakeChanges(ByteWriter writer, List<StoredSnapshot> earlier, Func<long, long> closingOf)
    {
        if (_aggregate?.TakeChanged() is not { Count: > 0 } changed)
            return false;
        var last = changed[^1];
        ChangedFrom = IsNews ? Math.Min(ChangedFrom, changed[0].Period) : changed[0].Period;
        if (!(last.Period < Period))
        {
            changed.RemoveAt(changed.Count - 1);
            BeginsPeriod |= last.Period != Period;
            if (last.Period > Period && !changed.Exists(snapshot => snapshot.Period == Period) && Partition.Unsettled.Contains(this))
                earlier.Add(Stored);
            (_open, Period, _revision, Latest) = (last, last.Period, last.Revision, BytesOf(last, writer));
            ClosesAt = Import == 0 ? closingOf(last.Period) : null;
        }

        foreach (var snapshot in changed)
            earlier.Add(new StoredSnapshot(Name, snapshot.Period, snapshot.Revision, BytesOf(snapshot, writer)));
        writer.Clear();
        _aggregate.WriteState(writer);
        if (_state.Length == writer.Length)
            writer.Written.CopyTo(_state);
        else
            _state = writer.ToArray();
        return true;
    }

    public byte[] Announce(ByteWriter writer)
    {
        writer.Clear();
        new SnapshotMessage(
            new SnapshotVersion(Period!.Value, _revision, ClosesAt is null), ChangedFrom, BeginsPeriod, Import, Arrived, FitsInMessage ? Latest : [])
            .Write(writer);
        BeginsPeriod = false;
        return writer.ToArray();
    }

    private static byte[] BytesOf(OpenSnapshot snapshot, ByteWriter writer)
    {
        writer.Clear();
        snapshot.Write(writer);
        return writer.ToArray();
    }

    private AssetAggregate Open(Func<string, long, OpenSnapshot?> stored) =>
        new(Name, _state, (asset, period) => period == Period ? _open ??= OpenSnapshot.FromBytes(Latest) : period < Period
            ? stored(asset, period)
            : null);
}
