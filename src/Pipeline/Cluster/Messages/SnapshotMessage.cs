using Survival.Core.Binary;

namespace Survival.Pipeline.Cluster.Messages;

/// <summary>Where an asset's latest snapshot stands. Of two for one asset, the greater is the later.</summary>
internal readonly record struct SnapshotVersion(long Period, long Revision, bool IsClosed)
{
    /// <summary>That of an asset without telemetry.</summary>
    public static readonly SnapshotVersion None = new(long.MinValue, 0, IsClosed: true);

    public bool IsAfter(SnapshotVersion other) => (Period, Revision, IsClosed).CompareTo((other.Period, other.Revision, other.IsClosed)) > 0;

    public void Write(ByteWriter writer)
    {
        writer.WriteLong(Period);
        writer.WriteCount(Revision);
        writer.WriteBool(IsClosed);
    }

    public static SnapshotVersion Read(ref ByteReader reader) => new(reader.ReadLong(), reader.ReadCount(), reader.ReadBool());
}

/// <summary>
/// Says that the snapshots of the asset in its key have changed, and carries the latest. All the earlier ones are in PostgreSQL before it
/// is sent, so a scorer that reads them from there finds no gap.
/// </summary>
/// <param name="ChangedFrom">The first period that has changed since the last message.</param>
/// <param name="BeginsPeriod">Whether the last message was about an earlier period.</param>
/// <param name="Import">The import that made the change, or 0.</param>
/// <param name="Arrived">When the first of the readings reached the service in UTC ticks, or 0.</param>
/// <param name="Snapshot">Empty for one that is too large for a message, and is in PostgreSQL too.</param>
internal readonly record struct SnapshotMessage(
    SnapshotVersion Latest, long ChangedFrom, bool BeginsPeriod, long Import, long Arrived, byte[] Snapshot)
{
    /// <summary>A <see cref="ChangedFrom"/> that asks for a rescore.</summary>
    public const long Everything = long.MinValue;

    public void Write(ByteWriter writer)
    {
        Envelope.Write(writer, MessageKind.Snapshot);
        Latest.Write(writer);
        writer.WriteLong(ChangedFrom);
        writer.WriteBool(BeginsPeriod);
        writer.WriteCount(Import);
        writer.WriteCount(Arrived);
        writer.WriteBytes(Snapshot);
    }

    public static SnapshotMessage Read(ReadOnlySpan<byte> bytes)
    {
        var reader = Envelope.Open(bytes, out var kind);
        return kind == MessageKind.Snapshot
            ? new(SnapshotVersion.Read(ref reader), reader.ReadLong(), reader.ReadBool(), reader.ReadCount(), reader.ReadCount(), reader.ReadBytes()
                .ToArray())
            : throw Envelope.Foreign();
    }
}
