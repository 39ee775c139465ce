namespace Survival.Storage.Postgres;

/// <summary>A call to score one asset.</summary>
/// <param name="Version">Rises with each further call, so that answering an earlier one does not remove a later.</param>
/// <param name="IsRescore">Whether a work order or the asset's record has changed.</param>
/// <param name="AsOf">The time to score at in UTC ticks, where an import has set one.</param>
internal sealed record ScoreRequest(string Asset, int Hash, long Version, bool IsRescore, long? Import, long? AsOf);

internal static class ScoreRequestTable
{
    private const string Released = $"""
        score_requests r LEFT JOIN imports i ON i.id = r.import
        WHERE (i.id IS NULL OR i.as_of IS NOT NULL OR i.seen_at < {ServerTime.Now} - {ImportTable.GivenUpAfter})
        """;

    public static void RequestScores(this Session session, IEnumerable<(string Asset, int Hash)> assets, bool isRescore, long? import)
    {
        foreach (var rows in assets.Distinct().OrderBy(row => row.Asset, StringComparer.Ordinal).Chunk(BulkWrites.RowsAtOnce))
        {
            session.Execute(
                """
                INSERT INTO score_requests AS r SELECT *, 1, @p3, NULLIF(@p4, 0) FROM unnest(@p1, @p2) ON CONFLICT (asset) DO UPDATE
                SET version = r.version + 1, is_rescore = GREATEST(r.is_rescore, excluded.is_rescore), import = COALESCE(excluded.import, r.import)
                """,
                rows.Column(row => row.Asset), rows.Column(row => (long)row.Hash), isRescore ? 1L : 0L, import ?? 0);
        }
    }

    /// <summary>Those for some of a topic's partitions that no running import holds back.</summary>
    public static List<ScoreRequest> ScoreRequests(this Session session, long partitionCount, long[] partitions, long limit) => session.Query(
        $"SELECT asset, hash, version, is_rescore, i.id, as_of FROM {Released} AND hash % @p1 = ANY(@p2) LIMIT @p3",
        row => new ScoreRequest(
            row.GetString(0), (int)row.GetInt64(1), row.GetInt64(2), row.GetInt64(3) != 0, row.OptionalInt64(4), row.OptionalInt64(5)),
        partitionCount, partitions, limit);

    /// <summary>The version of each of these assets' request, held back or not.</summary>
    public static Dictionary<string, long> RequestVersions(this Session session, string[] assets) => session
        .Query("SELECT asset, version FROM score_requests WHERE asset = ANY(@p1)", row => (row.GetString(0), row.GetInt64(1)), (object)assets)
        .ToDictionary();

    public static void Answer(this Session session, IReadOnlyList<ScoreRequest> requests)
    {
        if (requests.Count == 0)
            return;
        session.Execute(
            "DELETE FROM score_requests r USING unnest(@p1, @p2) n (asset, version) WHERE r.asset = n.asset AND r.version = n.version",
            requests.Column(request => request.Asset), requests.Column(request => request.Version));
    }

    public static long RequestsOf(this Session session, long import) =>
        session.Number("SELECT COUNT(*) FROM score_requests WHERE import = @p1", import) ?? 0;
}
