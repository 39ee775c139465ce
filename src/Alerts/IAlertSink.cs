namespace Survival.Alerts;

/// <summary>Somewhere that alerts go.</summary>
internal interface IAlertSink : IAsyncDisposable
{
    /// <summary>The sink's progress is stored under this name. It holds no secret.</summary>
    string Name { get; }

    /// <summary>How many messages may be on their way at once.</summary>
    int Window { get; }

    RetrySchedule Retries { get; }

    /// <summary>Completes once the other side has taken the message for good, and throws if it has not. No exception may quote a secret.</summary>
    Task SendAsync(AlertMessage message, CancellationToken cancellation);
}

/// <summary>The other side answered, but did not take the message.</summary>
internal sealed class RefusalException(string message) : Exception(message)
{
    /// <summary>How long it asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether it said that it will never take the message.</summary>
    public bool IsFinal { get; init; }
}
