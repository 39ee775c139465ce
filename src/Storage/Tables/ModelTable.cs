using Survival.Core;

namespace Survival.Storage.Tables;

/// <summary>One stored fit of one component. Versions are numbered across the fleet, and are never changed or deleted.</summary>
/// <param name="DataUntil">The time up to which it saw the fleet's history.</param>
/// <param name="HeldBecause">Why the refit did not promote it, until somebody does.</param>
/// <param name="PromotedAt">When it began to serve; null unless it is serving.</param>
internal sealed record ModelVersion(
    int Version, string Component, string Model, DateTimeOffset CreatedAt, DateTimeOffset DataUntil, string? HeldBecause, DateTimeOffset? PromotedAt)
{
    public bool Serving => PromotedAt is not null;
}

internal static class ModelTable
{
    /// <summary>Newest first.</summary>
    public static List<ModelVersion> ModelVersions(this Session session, string? component = null)
    {
        var where = new Conditions().Add("m.component =", component);
        return session.Query(
            $"""
            SELECT m.version, m.component, name, created_at, data_until, held_because, promoted_at
            FROM models m LEFT JOIN serving_models s ON s.version = m.version {where} ORDER BY m.version DESC
            """,
            row => new ModelVersion(
                (int)row.GetInt64(0), row.GetString(1), row.GetString(2), Ticks.ToTime(row.GetInt64(3)), Ticks.ToTime(row.GetInt64(4)),
                row.OptionalString(5), row.OptionalInt64(6) is { } promoted ? Ticks.ToTime(promoted) : null),
            where.Arguments);
    }

    public static List<(string Component, int Version)> ServingVersions(this Session session) =>
        session.Query("SELECT component, version FROM serving_models", row => (row.GetString(0), (int)row.GetInt64(1)));

    public static string? ModelJson(this Session session, int version) =>
        session.First("SELECT model FROM models WHERE version = @p1", row => row.GetString(0), (long)version);

    public static string? BacktestJson(this Session session, int version) =>
        session.First("SELECT backtest FROM models WHERE version = @p1", row => row.GetString(0), (long)version);

    /// <param name="fit">Its version number is ignored.</param>
    /// <returns>The version number that it was given.</returns>
    public static int AddModel(this Session session, ModelVersion fit, string modelJson, string backtestJson)
    {
        var version = session.Next("model_version");
        session.Execute(
            "INSERT INTO models VALUES (@p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8)",
            version, fit.Component, fit.Model, fit.CreatedAt.UtcTicks, fit.DataUntil.UtcTicks, fit.HeldBecause, backtestJson, modelJson);
        return (int)version;
    }

    /// <summary>Makes a version the one that serves its component. Scorers then rescore.</summary>
    public static void Promote(this Session session, int version, DateTimeOffset now)
    {
        var changed = session.Execute(
            """
            INSERT INTO serving_models SELECT component, version, @p2 FROM models WHERE version = @p1
            ON CONFLICT (component) DO UPDATE SET version = excluded.version, promoted_at = excluded.promoted_at
            WHERE serving_models.version <> excluded.version
            """,
            (long)version, now.UtcTicks);
        if (changed == 0)
            return;
        session.Execute("UPDATE models SET held_because = NULL WHERE version = @p1", (long)version);
        session.Next("rules_revision");
    }
}
