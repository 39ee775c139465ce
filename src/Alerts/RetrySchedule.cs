using Survival.Storage.Tables;

namespace Survival.Alerts;

/// <summary>When to try a failed delivery again. The wait doubles from one second up to <paramref name="LongestWait"/>.</summary>
/// <param name="Patience">How long to keep trying an alert that no longer stands. One that stands is tried without end.</param>
internal sealed record RetrySchedule(TimeSpan LongestWait, TimeSpan Patience)
{
    private static readonly TimeSpan LongestRequestedWait = TimeSpan.FromHours(1);

    public static RetrySchedule Broker { get; } = new(TimeSpan.FromSeconds(8), TimeSpan.MaxValue);

    public static RetrySchedule Webhook { get; } = new(TimeSpan.FromMinutes(10), TimeSpan.FromDays(7));

    /// <returns>Null to give up.</returns>
    public DateTimeOffset? NextAttempt(Delivery failed, RefusalException? refusal, DateTimeOffset now)
    {
        if (refusal is { IsFinal: true } || (!failed.AlertStands && now - failed.QueuedAt > Patience))
            return null;

        // Up to a fifth is taken off, by the event's number, so that a backlog does not come back all at once.
        var spread = 1 - (0.2 * (failed.Event.Number * 0.618 % 1));
        var seconds = spread * Math.Min(Math.Pow(2, failed.Attempt - 1), LongestWait.TotalSeconds);
        var requested = Math.Min(refusal?.RetryAfter?.TotalSeconds ?? 0, LongestRequestedWait.TotalSeconds);
        return now.AddSeconds(Math.Max(seconds, requested));
    }
}
