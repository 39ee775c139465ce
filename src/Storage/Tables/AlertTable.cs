using System.Data.Common;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Scoring;

namespace Survival.Storage.Tables;

/// <summary>One message for the sinks.</summary>
/// <param name="Number">From 1, without gaps.</param>
/// <param name="Type">The CloudEvents type.</param>
internal sealed record AlertEvent(long Number, string Type, DateTimeOffset Time, Alert Alert);

/// <summary>Which alerts to list.</summary>
internal sealed record AlertQuery
{
    public string? Asset { get; init; }

    public string? Component { get; init; }

    public AlertKind? Kind { get; init; }

    public AlertStatus? Status { get; init; }

    public int Limit { get; init; } = int.MaxValue;

    /// <summary>The <see cref="AlertPage.Next"/> of the page before.</summary>
    public long? Cursor { get; init; }
}

internal sealed record AlertPage(IReadOnlyList<Alert> Alerts, long? Next);

/// <summary>Alerts and their outbox.</summary>
internal static class AlertTable
{
    /// <summary>Newest first.</summary>
    public static AlertPage Alerts(this Session session, AlertQuery query)
    {
        var where = new Conditions().Add("asset =", query.Asset).Add("component =", query.Component).Add("raised <", query.Cursor)
            .Add("kind =", query.Kind is { } kind ? Words.Of(kind) : null).Add("status =", query.Status is { } status ? Words.Of(status) : null);
        var sql = $"SELECT alert, status, raised FROM alerts {where} ORDER BY raised DESC LIMIT {where.Argument(query.Limit + 1L)}";
        var rows = session.Query(sql, row => (Alert: ReadAlert(row), Raised: row.GetInt64(2)), where.Arguments);
        return new AlertPage([.. rows.Take(query.Limit).Select(row => row.Alert)], rows.Count > query.Limit ? rows[^2].Raised : null);
    }

    public static Alert? Alert(this Session session, string id) => session.First("SELECT alert, status FROM alerts WHERE id = @p1", ReadAlert, id);

    public static List<AlertMemo> AlertMemos(this Session session, string asset) => session.Query(
        "SELECT alert, status, life_key FROM alerts WHERE asset = @p1 ORDER BY raised DESC",
        row =>
        {
            var alert = ReadAlert(row);
            return new AlertMemo(
                alert.Id, alert.Component, alert.Position, row.GetString(2), alert.InstalledAt?.UtcTicks, alert.Age, alert.Kind,
                alert.Status != AlertStatus.Cleared);
        },
        asset);

    /// <summary>Marks an open alert as seen. A cleared one stays cleared.</summary>
    /// <returns>The alert, or null if there is none with this id.</returns>
    public static Alert? Acknowledge(this Session session, string id)
    {
        session.Execute("UPDATE alerts SET status = 'acknowledged' WHERE id = @p1 AND status = 'open'", id);
        return session.Alert(id);
    }

    /// <returns>The message that this put in the outbox, if any.</returns>
    public static AlertEvent? Apply(this Session session, AlertChange change, DateTimeOffset now)
    {
        switch (change)
        {
            case AlertChange.Raise(var alert, var lifeKey):
                // The counter's row lock comes first, so that two writers cannot both find the alert missing.
                session.Execute("UPDATE counters SET value = value WHERE name = 'alert_event'");
                if (session.Alert(alert.Id) is { Status: not AlertStatus.Cleared })
                    return null;
                var raised = Send(
                    session, alert.Kind == AlertKind.ReplacementDue ? ReplacementDue.EventType : ReplacementUpcoming.EventType, alert, now);
                session.Execute(
                    """
                    INSERT INTO alerts VALUES (@p1, @p2, @p3, @p4, @p5, @p6, 'open', @p7)
                    ON CONFLICT (id) DO UPDATE SET raised = excluded.raised, life_key = excluded.life_key, status = 'open', alert = excluded.alert
                    """,
                    alert.Id, raised.Number, alert.Asset, alert.Component, lifeKey, Words.Of(alert.Kind), Json.Write(alert));
                return raised;
            case AlertChange.Clear(var id):
                return Close(session, id) ? Send(session, ReplacementCleared.EventType, session.Alert(id)!, now) : null;
            case AlertChange.Supersede(var id):
                Close(session, id);
                return null;
            default:
                throw new ArgumentOutOfRangeException(nameof(change));
        }
    }

    /// <summary>The outbox in order.</summary>
    public static List<AlertEvent> AlertEvents(this Session session, long after, int limit) => session.Query(
        "SELECT number, type, time, alert FROM alert_events WHERE number > @p1 ORDER BY number LIMIT @p2",
        row => new AlertEvent(row.GetInt64(0), row.GetString(1), Ticks.ToTime(row.GetInt64(2)), Json.Read<Alert>(row.GetString(3))), after,
        (long)limit);

    public static long LastAlertEvent(this Session session) => session.Counter("alert_event");

    private static bool Close(Session session, string id) =>
        session.Execute("UPDATE alerts SET status = 'cleared' WHERE id = @p1 AND status <> 'cleared'", id) > 0;

    private static AlertEvent Send(Session session, string type, Alert alert, DateTimeOffset now)
    {
        var message = new AlertEvent(session.Next("alert_event"), type, now, alert);
        session.Execute("INSERT INTO alert_events VALUES (@p1, @p2, @p3, @p4, @p5)", message.Number, alert.Id, type, now.UtcTicks, Json.Write(alert));
        return message;
    }

    private static Alert ReadAlert(DbDataReader row) =>
        Json.Read<Alert>(row.GetString(0)) with { Status = Words.Parse<AlertStatus>(row.GetString(1)) ?? default };
}
