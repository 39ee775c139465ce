using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Timeout;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Alerts;

/// <summary>Carries the outbox to one sink: claim, send, record. Progress is in storage, so relays may die or run side by side.</summary>
internal sealed partial class OutboxRelay(IAlertSink sink, Database database, TimeProvider time, DeliveryTelemetry telemetry, ILogger log)
{
    public static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(15);

    /// <summary>Longer than a send can take, so that only a dead or frozen relay loses its claim.</summary>
    public static readonly TimeSpan ClaimLength = TimeSpan.FromSeconds(20);

    private const int LongestError = 500;

    // A sink's first relay may start a little after the first alerts came and went.
    private static readonly TimeSpan Recently = TimeSpan.FromHours(1);

    // Retries are the outbox's job: unlike a Polly retry, they outlive the process.
    private static readonly ResiliencePipeline Guard = new ResiliencePipelineBuilder().AddTimeout(SendTimeout).Build();

    private bool _isOpen;

    public string Sink => sink.Name;

    public bool HasWork() => database.Read(session => session.HasDeliveriesToClaim(Sink, time.GetUtcNow()));

    /// <summary>Makes one attempt at a window's worth of events.</summary>
    /// <param name="abort">Ends the attempts in progress. They are recorded as failed.</param>
    /// <returns>How many were attempted.</returns>
    public async Task<int> DeliverAsync(CancellationToken abort)
    {
        var claimed = Claim();
        if (claimed.Count > 0)
            Settle(claimed, await Task.WhenAll(claimed.Select(delivery => AttemptAsync(delivery, abort))));
        telemetry.Saw(Sink, database.Read(session => session.Backlog(Sink)));
        return claimed.Count;
    }

    private List<Delivery> Claim()
    {
        if (!_isOpen)
            database.Write(session => session.OpenSink(Sink, time.GetUtcNow(), changedSince: time.GetUtcNow() - Recently));
        _isOpen = true;
        return HasWork()
            ? database.Write(session => session.ClaimDeliveries(Sink, time.GetUtcNow(), time.GetUtcNow() + ClaimLength, sink.Window))
            : [];
    }

    private async Task<Exception?> AttemptAsync(Delivery delivery, CancellationToken abort)
    {
        var message = new AlertMessage(delivery.Event, delivery.Ordinal);
        using var span = DeliveryTelemetry.StartSending(Sink, message);
        try
        {
            // WaitAsync holds a client that ignores cancellation to the timeout too.
            await Guard.ExecuteAsync(token => new ValueTask(sink.SendAsync(message, token).WaitAsync(token)), abort);
            return null;
        }
        catch (Exception failure)
        {
            span?.SetStatus(ActivityStatusCode.Error, Describe(failure));
            return failure;
        }
    }

    private void Settle(List<Delivery> claimed, Exception?[] failures)
    {
        var now = time.GetUtcNow();
        var attempts = claimed.Zip(failures, (delivery, failure) =>
        {
            var next = failure is null ? null : sink.Retries.NextAttempt(delivery, failure as RefusalException, now);
            var state = failure is null ? DeliveryState.Delivered : next is null ? DeliveryState.Abandoned : DeliveryState.Pending;
            return (Delivery: delivery, State: state, Error: failure is null ? null : Describe(failure), Next: next ?? now);
        }).ToList();
        database.Write(session => attempts.ForEach(attempt => session.Settle(attempt.Delivery, attempt.State, attempt.Error, attempt.Next)));

        foreach (var attempt in attempts)
        {
            telemetry.Attempted(attempt.Delivery, attempt.State, now);
            if (attempt.State == DeliveryState.Abandoned)
                LogAbandoned(log, attempt.Delivery.Event.Alert.Id, Sink, attempt.Delivery.Attempt, attempt.Error);
        }

        if (attempts.FindAll(attempt => attempt.State == DeliveryState.Pending) is [var first, ..] waiting)
            LogFailed(log, Sink, waiting.Count, first.Error);
    }

    private static string Describe(Exception failure)
    {
        var cause = failure.GetBaseException().Message;
        var text = failure switch
        {
            TimeoutRejectedException => $"No answer within {SendTimeout.TotalSeconds} seconds.",
            OperationCanceledException => "The attempt was cut short.",
            _ => failure.Message.Contains(cause, StringComparison.Ordinal) ? failure.Message : $"{failure.Message} {cause}",
        };

        // The other side chose some of these words, and PostgreSQL cannot store a NUL.
        return string.Concat(text.Take(LongestError).Select(character => char.IsControl(character) || char.IsSurrogate(character) ? ' ' : character));
    }

    [LoggerMessage(LogLevel.Warning, "{Sink} did not take {Count} alert event(s), which will be sent again: {Error}")]
    private static partial void LogFailed(ILogger log, string sink, int count, string? error);

    [LoggerMessage(LogLevel.Error, "Gave up sending alert {Alert} to {Sink} after {Attempts} attempt(s): {Error}")]
    private static partial void LogAbandoned(ILogger log, string alert, string sink, long attempts, string? error);
}
