using Survival.Storage.Tables;

namespace Survival.Storage.Sqlite;

/// <summary>One asset's hot state in embedded storage.</summary>
internal sealed class AssetState(string asset)
{
    /// <summary>A <see cref="StaleFrom"/> that asks for a rescore.</summary>
    public const long Everything = long.MinValue;

    public string Asset { get; } = asset;

    /// <summary>When the latest period closes; null once it has.</summary>
    public long? ClosesAt { get; set; }

    /// <summary>The first period that has changed since the asset was scored.</summary>
    public long? StaleFrom { get; set; }

    /// <summary>When to score an asset without telemetry again.</summary>
    public long? AgesAt { get; set; }

    public byte[] Aggregator { get; set; } = [];

    public byte[] Scorer { get; set; } = [];

    public void MarkStale(long fromPeriod) => StaleFrom = Math.Min(StaleFrom ?? long.MaxValue, fromPeriod);
}

internal static class AssetStateTable
{
    // Later than every period: there is no snapshot to read again, but the asset must be looked at.
    private const long NoPeriod = long.MaxValue;

    public static AssetState? AssetState(this Session session, string asset) => session.First(
        "SELECT closes_at, stale_from, ages_at, aggregator, scorer FROM asset_states WHERE asset = @p1",
        row => new AssetState(asset)
        {
            ClosesAt = row.OptionalInt64(0),
            StaleFrom = row.OptionalInt64(1),
            AgesAt = row.OptionalInt64(2),
            Aggregator = row.Bytes(3),
            Scorer = row.Bytes(4),
        },
        asset);

    public static void PutAssetState(this Session session, AssetState state) => session.Execute(
        """
        INSERT INTO asset_states VALUES (@p1, @p2, @p3, @p4, @p5, @p6) ON CONFLICT (asset) DO UPDATE
        SET closes_at = excluded.closes_at, stale_from = excluded.stale_from, ages_at = excluded.ages_at,
            aggregator = excluded.aggregator, scorer = excluded.scorer
        """,
        state.Asset, state.ClosesAt, state.StaleFrom, state.AgesAt, state.Aggregator, state.Scorer);

    public static List<string> StaleAssets(this Session session, int limit) =>
        session.Query("SELECT asset FROM asset_states WHERE stale_from IS NOT NULL LIMIT @p1", row => row.GetString(0), limit);

    public static long StaleAssetCount(this Session session) => session.Number("SELECT COUNT(*) FROM asset_states WHERE stale_from IS NOT NULL") ?? 0;

    /// <summary>Whether <see cref="MarkOutdatedAssets"/> would mark any, or some are marked already.</summary>
    public static bool HasScoringToDo(this Session session, long closeUpTo, long ageUpTo) =>
        session.Counter("scored_revision") < session.RulesRevision()
        || session.Number(
            """
            SELECT EXISTS (SELECT 1 FROM asset_states WHERE stale_from IS NOT NULL)
                OR EXISTS (SELECT 1 FROM asset_states WHERE closes_at <= @p1) OR EXISTS (SELECT 1 FROM asset_states WHERE ages_at <= @p2)
            """,
            closeUpTo, ageUpTo) == 1;

    /// <summary>Marks as stale the assets whose rules have changed, whose period has closed, or which have aged by the calendar.</summary>
    public static void MarkOutdatedAssets(this Session session, long closeUpTo, long ageUpTo)
    {
        if (session.RaiseCounter("scored_revision", session.RulesRevision()))
            session.Execute("UPDATE asset_states SET stale_from = @p1", Sqlite.AssetState.Everything);
        session.Execute(
            "UPDATE asset_states SET closes_at = NULL, stale_from = COALESCE(stale_from, @p2) WHERE closes_at <= @p1", closeUpTo, NoPeriod);
        session.Execute("UPDATE asset_states SET ages_at = NULL, stale_from = COALESCE(stale_from, @p2) WHERE ages_at <= @p1", ageUpTo, NoPeriod);
    }
}
