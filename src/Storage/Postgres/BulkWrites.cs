using Survival.Core;
using Survival.Core.Scoring;
using Survival.Storage.Tables;

namespace Survival.Storage.Postgres;

internal readonly record struct StoredSnapshot(string Asset, long Period, long Revision, byte[] Bytes);

/// <summary>What the shared tables do for one row, for thousands in one round trip.</summary>
internal static class BulkWrites
{
    public const int RowsAtOnce = 2000;

    /// <summary>One column of the rows, as an argument of <c>unnest</c>.</summary>
    public static TValue[] Column<TRow, TValue>(this IEnumerable<TRow> rows, Func<TRow, TValue> value) => [.. rows.Select(value)];

    /// <summary>Stores each snapshot, unless a revision as late is stored. No two may be of one asset and period.</summary>
    public static void PutSnapshots(this Session session, IEnumerable<StoredSnapshot> snapshots)
    {
        foreach (var rows in snapshots.Chunk(RowsAtOnce))
        {
            session.Execute(
                """
                INSERT INTO snapshots SELECT * FROM unnest(@p1, @p2, @p3, @p4)
                ON CONFLICT (asset, period) DO UPDATE SET revision = excluded.revision, snapshot = excluded.snapshot
                WHERE snapshots.revision < excluded.revision
                """,
                rows.Column(row => row.Asset), rows.Column(row => row.Period), rows.Column(row => row.Revision), rows.Column(row => row.Bytes));
        }
    }

    public static void PutLives(this Session session, IEnumerable<ScoredLife> lives)
    {
        foreach (var rows in lives.Chunk(RowsAtOnce))
        {
            session.Execute(
                """
                INSERT INTO lives SELECT * FROM unnest(@p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10)
                ON CONFLICT (asset, component, position) DO UPDATE
                SET state = excluded.state, urgency = excluded.urgency, silent_after = excluded.silent_after,
                    age = excluded.age, wear = excluded.wear, remaining = excluded.remaining, life = excluded.life
                """,
                rows.Column(row => row.Status.Asset), rows.Column(row => row.Status.Component), rows.Column(row => row.Status.Position ?? ""),
                rows.Column(row => Words.Of(row.Status.State)), rows.Column(row => row.Urgency), rows.Column(row => row.SilentAfter),
                rows.Column(row => row.Status.Age), rows.Column(row => LifeTable.Finite(row.Status.Wear)),
                rows.Column(row => LifeTable.Finite(row.Status.RemainingLife?.P50)), rows.Column(row => Json.Write(row.Status)));
        }
    }

    public static void NoteAssets(this Session session, IEnumerable<string> assets)
    {
        foreach (var names in assets.Order(StringComparer.Ordinal).Chunk(RowsAtOnce))
            session.Execute("INSERT INTO assets (asset) SELECT unnest(@p1) ON CONFLICT DO NOTHING", (object)names);
    }
}

/// <summary>Reads many snapshots in one round trip, with the times that let them take more readings.</summary>
internal static class BulkReads
{
    public static List<StoredSnapshot> SnapshotsBetween(
        this Session session, string asset, long firstPeriod, long lastPeriod, long limit = long.MaxValue) =>
        session.Query(
            "SELECT period, revision, snapshot FROM snapshots WHERE asset = @p1 AND period BETWEEN @p2 AND @p3 ORDER BY period LIMIT @p4",
            row => new StoredSnapshot(asset, row.GetInt64(0), row.GetInt64(1), row.Bytes(2)), asset, firstPeriod, lastPeriod, limit);

    public static List<StoredSnapshot> SnapshotsAt(this Session session, IEnumerable<(string Asset, long Period)> keys) =>
    [
        .. keys.Chunk(BulkWrites.RowsAtOnce).SelectMany(some => session.Query(
            "SELECT s.asset, s.period, revision, snapshot FROM unnest(@p1, @p2) n (asset, period) JOIN snapshots s ON s.asset = n.asset AND "
                + "s.period = n.period",
            row => new StoredSnapshot(row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.Bytes(3)),
            some.Column(key => key.Asset), some.Column(key => key.Period))),
    ];
}
