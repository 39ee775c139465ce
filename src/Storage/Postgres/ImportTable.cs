namespace Survival.Storage.Postgres;

/// <summary>Imports that are under way, and what the workers have to tell them.</summary>
internal static class ImportTable
{
    /// <summary>SQL for the ticks of silence after which an import counts as killed, and what it loaded is scored: one minute.</summary>
    public const string GivenUpAfter = "600000000";

    /// <summary>Begins an import, or notes that it is still running.</summary>
    public static void NoteImport(this Session session, long id) => session.Execute(
        $"INSERT INTO imports VALUES (@p1, {ServerTime.Now}, NULL) ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at", id);

    /// <summary>Lets the scorers take up the import's assets.</summary>
    public static void ReleaseImport(this Session session, long id, DateTimeOffset asOf) =>
        session.Execute("UPDATE imports SET as_of = @p2 WHERE id = @p1", id, asOf.UtcTicks);

    public static void AddReport(this Session session, long id, string report) =>
        session.Execute("INSERT INTO import_reports SELECT id, @p2 FROM imports WHERE id = @p1", id, report);

    public static List<string> Reports(this Session session, long id) =>
        session.Query("SELECT report FROM import_reports WHERE import = @p1", row => row.GetString(0), id);

    /// <summary>Removes an import, and any that was killed over a day ago.</summary>
    public static void EndImport(this Session session, long id)
    {
        session.Execute($"DELETE FROM imports WHERE id = @p1 OR seen_at < {ServerTime.Now} - @p2", id, TimeSpan.TicksPerDay);
        session.Execute("DELETE FROM import_reports WHERE import NOT IN (SELECT id FROM imports)");
    }
}
