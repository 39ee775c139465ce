using Survival.Core.Snapshots;

namespace Survival.Storage.Tables;

internal static class SnapshotTable
{
    /// <summary>Stores a snapshot's bytes, unless a revision as late is stored.</summary>
    public static void PutSnapshot(this Session session, string asset, long period, long revision, byte[] bytes) => session.Execute(
        """
        INSERT INTO snapshots VALUES (@p1, @p2, @p3, @p4)
        ON CONFLICT (asset, period) DO UPDATE SET revision = excluded.revision, snapshot = excluded.snapshot
        WHERE snapshots.revision < excluded.revision
        """,
        asset, period, revision, bytes);

    public static OpenSnapshot? ReopenSnapshot(this Session session, string asset, long period) =>
        session.First(
            "SELECT snapshot FROM snapshots WHERE asset = @p1 AND period = @p2", row => OpenSnapshot.FromBytes(row.Bytes(0)), asset, period);

    /// <summary>In period order.</summary>
    public static List<Snapshot> Snapshots(this Session session, string asset, long fromPeriod = long.MinValue, long limit = long.MaxValue) =>
        session.Query(
        "SELECT snapshot FROM snapshots WHERE asset = @p1 AND period >= @p2 ORDER BY period LIMIT @p3",
        row => Snapshot.FromBytes(row.Bytes(0)), asset, fromPeriod, limit);

    public static bool HasSnapshots(this Session session) => session.Number("SELECT 1 FROM snapshots LIMIT 1") is not null;
}
