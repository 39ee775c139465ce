using Survival.Core;

namespace Survival.Storage.Tables;

internal enum DeliveryState
{
    Pending,
    Delivered,
    Abandoned,
}

/// <summary>One event that a relay has claimed for one sink.</summary>
/// <param name="Ordinal">The event's place among its alert's events, from 1.</param>
/// <param name="Attempt">Which attempt this claim is for, from 1.</param>
/// <param name="AlertStands">Whether the alert is still open or acknowledged.</param>
internal sealed record Delivery(string Sink, AlertEvent Event, long Ordinal, long Attempt, DateTimeOffset QueuedAt, bool AlertStands);

/// <summary>How far one of an alert's events has got at one sink.</summary>
/// <param name="Type">The CloudEvents type.</param>
internal sealed record DeliveryStatus(
    string Sink, string Type, DeliveryState State, long Attempts, DateTimeOffset? LastAttemptAt, DateTimeOffset? NextAttemptAt, string? LastError);

/// <summary>What a sink has yet to take.</summary>
internal sealed record Backlog(long Events, DateTimeOffset? OldestQueuedAt);

/// <summary>Each sink's way through the outbox. Any number of relays may use it at once.</summary>
internal static class DeliveryTable
{
    private const string QueueEvents = "INSERT INTO deliveries SELECT @p1, number, alert_id, 'pending', 0, @p2, 0, 0, NULL, NULL FROM alert_events";

    // An event waits for its alert's earlier ones, so that a sink never hears of a clearing before the alert itself.
    private const string Sendable = """
        d.sink = @p1 AND d.state = 'pending' AND d.next_attempt_at <= @p2 AND d.claimed_until <= @p2 AND NOT EXISTS (
          SELECT 1 FROM deliveries earlier
          WHERE earlier.alert_id = d.alert_id AND earlier.sink = d.sink AND earlier.event < d.event AND earlier.state = 'pending')
        """;

    /// <summary>
    /// Starts or resumes a sink. A new one is told of the alerts that stand and of those that changed lately, not of years of history.
    /// A known one has its waiting retries brought forward, since a restart often follows a change of address or secret.
    /// </summary>
    public static void OpenSink(this Session session, string sink, DateTimeOffset now, DateTimeOffset changedSince)
    {
        var last = session.LastAlertEvent();
        if (session.Execute("INSERT INTO sinks VALUES (@p1, @p2) ON CONFLICT (name) DO NOTHING", sink, last) == 0)
        {
            LockSink(session, sink);
            session.Execute("UPDATE deliveries SET next_attempt_at = 0 WHERE sink = @p1 AND state = 'pending'", sink);
            return;
        }

        session.Execute(
            $"""
            {QueueEvents} WHERE number <= @p3 AND (
              number IN (SELECT raised FROM alerts WHERE status <> 'cleared') OR alert_id IN (SELECT alert_id FROM alert_events WHERE time >= @p4))
            """,
            sink, now.UtcTicks, last, changedSince.UtcTicks);
    }

    /// <summary>Whether <see cref="ClaimDeliveries"/> has anything to do. Asking needs no write.</summary>
    public static bool HasDeliveriesToClaim(this Session session, string sink, DateTimeOffset now) =>
        Queued(session, sink) < session.LastAlertEvent()
            || session.Number($"SELECT event FROM deliveries d WHERE {Sendable} LIMIT 1", sink, now.UtcTicks) is not null;

    /// <summary>Takes the oldest events that may be sent now. No other relay gets them before <paramref name="until"/>.</summary>
    public static List<Delivery> ClaimDeliveries(this Session session, string sink, DateTimeOffset now, DateTimeOffset until, int limit)
    {
        LockSink(session, sink);
        var (queued, last) = (Queued(session, sink), session.LastAlertEvent());
        session.Execute($"{QueueEvents} WHERE number > @p3 AND number <= @p4", sink, now.UtcTicks, queued, last);
        session.Execute("UPDATE sinks SET queued = @p2 WHERE name = @p1", sink, last);

        var rows = session.Query(
            $"""
            SELECT d.event, (SELECT COUNT(*) FROM alert_events e WHERE e.alert_id = d.alert_id AND e.number <= d.event), d.attempts + 1, d.queued_at,
              (SELECT COUNT(*) FROM alerts a WHERE a.id = d.alert_id AND a.status <> 'cleared')
            FROM deliveries d WHERE {Sendable} ORDER BY d.event LIMIT @p3
            """,
            row => (Event: row.GetInt64(0), Ordinal: row.GetInt64(1), Attempt: row.GetInt64(2), QueuedAt: Ticks.ToTime(row.GetInt64(3)),
                Stands: row.GetInt64(4) > 0),
            sink, now.UtcTicks, (long)limit);
        return rows.ConvertAll(row =>
        {
            session.Execute(
                "UPDATE deliveries SET attempts = @p3, last_attempt_at = @p4, claimed_until = @p5 WHERE sink = @p1 AND event = @p2",
                sink, row.Event, row.Attempt, now.UtcTicks, until.UtcTicks);
            return new Delivery(sink, session.AlertEvents(after: row.Event - 1, limit: 1)[0], row.Ordinal, row.Attempt, row.QueuedAt, row.Stands);
        });
    }

    /// <summary>Records how an attempt ended, unless its claim ran out and another relay has taken the event since.</summary>
    public static void Settle(this Session session, Delivery delivery, DeliveryState state, string? error, DateTimeOffset nextAttempt)
    {
        LockSink(session, delivery.Sink);
        session.Execute(
            """
            UPDATE deliveries SET state = @p4, last_error = @p5, next_attempt_at = @p6, claimed_until = 0
            WHERE sink = @p1 AND event = @p2 AND attempts = @p3
            """,
            delivery.Sink, delivery.Event.Number, delivery.Attempt, Words.Of(state), error, nextAttempt.UtcTicks);
    }

    public static Backlog Backlog(this Session session, string sink)
    {
        var notQueued = session.LastAlertEvent() - Queued(session, sink);
        return session.First(
            "SELECT COUNT(*), MIN(queued_at) FROM deliveries WHERE sink = @p1 AND state = 'pending'",
            row => new Backlog(notQueued + row.GetInt64(0), TimeOrNull(row.OptionalInt64(1))), sink)!;
    }

    /// <summary>An alert's events at each sink, by sink and then oldest first. One that no relay has seen yet is pending.</summary>
    public static List<DeliveryStatus> Deliveries(this Session session, string alertId) => session.Query(
        """
        SELECT s.name, e.type, d.state, d.attempts, d.last_attempt_at, d.next_attempt_at, d.last_error
        FROM alert_events e CROSS JOIN sinks s LEFT JOIN deliveries d ON d.sink = s.name AND d.event = e.number
        WHERE e.alert_id = @p1 AND (d.event IS NOT NULL OR e.number > s.queued) ORDER BY s.name, e.number
        """,
        row =>
        {
            var state = Words.Parse<DeliveryState>(row.OptionalString(2) ?? "") ?? DeliveryState.Pending;
            var next = state == DeliveryState.Pending ? TimeOrNull(row.OptionalInt64(5)) : null;
            return new DeliveryStatus(
                row.GetString(0), row.GetString(1), state, row.OptionalInt64(3) ?? 0, TimeOrNull(row.OptionalInt64(4)), next, row.OptionalString(6));
        },
        alertId);

    // Every writer takes the sink's row first, so relays on PostgreSQL take turns and cannot deadlock.
    private static void LockSink(Session session, string sink) => session.Execute("UPDATE sinks SET queued = queued WHERE name = @p1", sink);

    private static long Queued(Session session, string sink) => session.Number("SELECT queued FROM sinks WHERE name = @p1", sink) ?? 0;

    private static DateTimeOffset? TimeOrNull(long? ticks) => ticks > 0 ? Ticks.ToTime(ticks.Value) : null;
}
