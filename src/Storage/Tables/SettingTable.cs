using Survival.Contracts;
using Survival.Core;

namespace Survival.Storage.Tables;

/// <summary>The fleet file, and the counters that order things across processes.</summary>
internal static class SettingTable
{
    public static FleetSettings? Fleet(this Session session) => session.Setting("fleet") is { } json ? Json.Read<FleetSettings>(json) : null;

    public static void PutFleet(this Session session, FleetSettings fleet)
    {
        if (session.PutSetting("fleet", Json.Write(fleet)))
            session.Next("rules_revision");
    }

    /// <summary>Rises whenever the fleet file or a serving model changes.</summary>
    public static long RulesRevision(this Session session) => session.Counter("rules_revision");

    /// <summary>The latest time of any reading or work order.</summary>
    public static DateTimeOffset? LatestTime(this Session session) =>
        Math.Max(session.Counter("last_reading"), session.Number("SELECT MAX(time) FROM work_orders WHERE is_void = 0") ?? 0) is > 0 and var ticks
            ? Ticks.ToTime(ticks)
            : null;

    public static void NoteReadingAt(this Session session, long time) => session.RaiseCounter("last_reading", time);

    public static string? Setting(this Session session, string name) =>
        session.First("SELECT value FROM settings WHERE name = @p1", row => row.GetString(0), name);

    /// <returns>Whether that changed it.</returns>
    public static bool PutSetting(this Session session, string name, string value) => 0 < session.Execute(
        "INSERT INTO settings VALUES (@p1, @p2) ON CONFLICT (name) DO UPDATE SET value = excluded.value WHERE settings.value <> excluded.value",
        name, value);

    public static long Counter(this Session session, string name) => session.Number("SELECT value FROM counters WHERE name = @p1", name) ?? 0;

    /// <summary>The next number. Its row stays locked until the commit, so numbers become visible in order.</summary>
    public static long Next(this Session session, string name) =>
        session.Query("UPDATE counters SET value = value + 1 WHERE name = @p1 RETURNING value", row => row.GetInt64(0), name).Single();

    /// <returns>Whether it was lower.</returns>
    public static bool RaiseCounter(this Session session, string name, long value) =>
        session.Execute("UPDATE counters SET value = @p2 WHERE name = @p1 AND value < @p2", name, value) > 0;
}
