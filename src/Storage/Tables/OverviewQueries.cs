using System.Data.Common;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;

namespace Survival.Storage.Tables;

/// <summary>Running lives by state.</summary>
internal sealed record StateCounts(long Due, long Upcoming, long Silent, long Ok, long Unscored)
{
    public static StateCounts None { get; } = new(0, 0, 0, 0, 0);

    /// <param name="state">Null for all.</param>
    public long Of(LifeState? state) => state switch
    {
        LifeState.Due => Due,
        LifeState.Upcoming => Upcoming,
        LifeState.Silent => Silent,
        LifeState.Ok => Ok,
        LifeState.Unscored => Unscored,
        _ => Due + Upcoming + Silent + Ok + Unscored,
    };
}

/// <summary>What arrived for one period.</summary>
internal sealed record PeriodVolume(long Period, long Assets, long Measurements);

/// <summary>Counts and look-ups for the API, the dashboard and the metrics.</summary>
internal static class OverviewQueries
{
    public static StateCounts CountLives(this Session session, Conditions where, DateTimeOffset now) =>
        session.First($"SELECT {ByState(where, now)} FROM lives {where}", ReadCounts, where.Arguments)!;

    public static Dictionary<string, StateCounts> CountLivesByComponent(this Session session, DateTimeOffset now)
    {
        var where = new Conditions();
        return session.Query($"SELECT {ByState(where, now)}, component FROM lives GROUP BY component", row => (row.GetString(5), ReadCounts(row)),
            where.Arguments)
            .ToDictionary();
    }

    public static long AlertCount(this Session session, AlertStatus status) =>
        session.Number("SELECT COUNT(*) FROM alerts WHERE status = @p1", Words.Of(status)) ?? 0;

    public static long AssetCount(this Session session) => session.Number("SELECT COUNT(*) FROM assets") ?? 0;

    public static DateTimeOffset? LastReadingOf(this Session session, string asset) => session.First<DateTimeOffset?>(
        "SELECT snapshot FROM snapshots WHERE asset = @p1 ORDER BY period DESC LIMIT 1",
            row => Ticks.ToTime(Snapshot.FromBytes(row.Bytes(0)).LastTime), asset);

    /// <summary>The assets whose telemetry has stopped, those that stopped last first. One with a due life is among them.</summary>
    public static (List<string> Assets, long Total) SilentAssets(this Session session, DateTimeOffset now, long limit) => (
        session.Query(
            "SELECT asset FROM lives WHERE silent_after < @p1 GROUP BY asset ORDER BY MAX(silent_after) DESC, asset LIMIT @p2",
            row => row.GetString(0), now.UtcTicks, limit),
        session.Number("SELECT COUNT(DISTINCT asset) FROM lives WHERE silent_after < @p1", now.UtcTicks) ?? 0);

    /// <summary>In period order. The join makes it one seek an asset, where a plain filter would read every snapshot ever stored.</summary>
    public static List<PeriodVolume> VolumesSince(this Session session, long firstPeriod) => session.Query(
        """
        SELECT s.period, COUNT(*), CAST(SUM(s.revision) AS BIGINT) FROM assets a CROSS JOIN snapshots s
        WHERE s.asset = a.asset AND s.period >= @p1 GROUP BY s.period ORDER BY s.period
        """,
        row => new PeriodVolume(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)), firstPeriod);

    /// <summary>Stores a setting unless it has a value already.</summary>
    public static void PutFirstSetting(this Session session, string name, string value) =>
        session.Execute("INSERT INTO settings VALUES (@p1, @p2) ON CONFLICT (name) DO NOTHING", name, value);

    // A due life stays due when its asset falls silent.
    private static string ByState(Conditions where, DateTimeOffset now)
    {
        var heard = $"(silent_after IS NULL OR silent_after >= {where.Argument(now.UtcTicks)})";
        return $"""
            COUNT(*), COUNT(*) FILTER (WHERE state = 'due'), COUNT(*) FILTER (WHERE state = 'upcoming' AND {heard}),
            COUNT(*) FILTER (WHERE state = 'ok' AND {heard}), COUNT(*) FILTER (WHERE state = 'unscored' AND {heard})
            """;
    }

    private static StateCounts ReadCounts(DbDataReader row)
    {
        var (all, due, upcoming, ok, unscored) = (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4));
        return new StateCounts(due, upcoming, all - due - upcoming - ok - unscored, ok, unscored);
    }
}
