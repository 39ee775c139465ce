using System.Text;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Storage.Tables;

/// <summary>Something that was set aside, on arrival or by scoring.</summary>
/// <param name="Time">When it arrived or, for what scoring set aside, the time of the record.</param>
internal sealed record RejectedRecord(
    DateTimeOffset Time, RecordKind Kind, RejectionScope Scope, string? File, long? Line, string? Asset, string Reason, string? Record);

/// <summary>Records and values that were not applied, and scoring's findings.</summary>
internal static class RejectedTable
{
    private const string SetAside = """
        (SELECT received_at AS time, kind, scope, file, line, asset, reason, record FROM rejected
         UNION ALL
         SELECT time, CASE kind WHEN 'meter-contradicted' THEN 'maintenance' ELSE 'telemetry' END,
                CASE kind WHEN 'misdated' THEN 'record' ELSE 'value' END, NULL, NULL, asset, reason, NULL
         FROM findings WHERE kind <> 'meter-reset') AS set_aside
        """;

    /// <summary>Keeps a rejection once, however often its record is replayed.</summary>
    public static void PutRejection(this Session session, Rejection rejection, DateTimeOffset now) => session.Execute(
        "INSERT INTO rejected VALUES (@p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9) ON CONFLICT DO NOTHING",
        StableId.Of(rejection.File, FormattableString.Invariant($"{rejection.Line}"), rejection.Reason, rejection.Record),
        now.UtcTicks, Words.Of(rejection.Kind), Words.Of(rejection.Scope), Storable(rejection.File), rejection.Line,
        Storable(rejection.Asset), Storable(rejection.Reason), Storable(rejection.Record));

    /// <summary>Newest first; those that came together are in the order of their lines.</summary>
    public static List<RejectedRecord> Rejected(this Session session, string? asset = null, long limit = long.MaxValue, long offset = 0)
    {
        var where = new Conditions().Add("asset =", asset);
        var sql = $"SELECT * FROM {SetAside} {where} ORDER BY time DESC, file, line, asset, "
            + $"reason LIMIT {where.Argument(limit)} OFFSET {where.Argument(offset)}";
        return session.Query(
            sql,
            row => new RejectedRecord(
                Ticks.ToTime(row.GetInt64(0)), Words.Parse<RecordKind>(row.GetString(1)) ?? default,
                Words.Parse<RejectionScope>(row.GetString(2)) ?? default,
                row.OptionalString(3), row.OptionalInt64(4), row.OptionalString(5), row.GetString(6), row.OptionalString(7)),
            where.Arguments);
    }

    public static long RejectedCount(this Session session, string? asset = null)
    {
        var where = new Conditions().Add("asset =", asset);
        return session.Number($"SELECT COUNT(*) FROM {SetAside} {where}", where.Arguments) ?? 0;
    }

    /// <returns>Those that were not stored already.</returns>
    public static List<Finding> AddFindings(this Session session, string asset, IEnumerable<Finding> findings) =>
    [
        .. findings.Where(finding => 0 < session.Execute(
            "INSERT INTO findings VALUES (@p1, @p2, @p3, @p4, @p5) ON CONFLICT DO NOTHING",
            asset, finding.Time, finding.Signal, Words.Of(finding.Kind), finding.Reason)),
    ];

    /// <returns>Those that were not stored already.</returns>
    public static List<Finding> ReplaceFindings(this Session session, string asset, IReadOnlyList<Finding> findings)
    {
        var current = findings.Select(finding => (finding.Time, finding.Signal, finding.Kind)).ToHashSet();
        foreach (var (_, old) in session.Findings(asset)
            .Where(stored => !current.Contains((stored.Finding.Time, stored.Finding.Signal, stored.Finding.Kind))))
            session.Execute("DELETE FROM findings WHERE asset = @p1 AND time = @p2 AND signal = @p3 AND kind = @p4", asset, old.Time, old.Signal,
                Words.Of(old.Kind));
        return session.AddFindings(asset, findings);
    }

    /// <summary>Newest first.</summary>
    public static List<(string Asset, Finding Finding)> Findings(
        this Session session, string? asset = null, FindingKind? kind = null, long limit = long.MaxValue)
    {
        var where = new Conditions().Add("asset =", asset).Add("kind =", kind is { } wanted ? Words.Of(wanted) : null);
        var sql = $"SELECT asset, time, signal, kind, reason FROM findings {where} ORDER BY time DESC, asset, signal LIMIT {where.Argument(limit)}";
        return session.Query(
            sql,
            row => (row.GetString(0),
                new Finding(row.GetInt64(1), row.GetString(2), Words.Parse<FindingKind>(row.GetString(3)) ?? default, row.GetString(4))),
            where.Arguments);
    }

    // PostgreSQL's text holds neither NUL nor half a surrogate pair, and a bad record may have either.
    private static string? Storable(string? text) =>
        text is null ? null : Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.Replace('\0', '\u2400')));
}
