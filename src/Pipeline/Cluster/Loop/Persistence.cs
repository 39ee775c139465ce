using System.Data.Common;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;
using Survival.Pipeline.Feeds;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>
/// Makes a worker's calls to other services again until they succeed. The worker reads nothing more meanwhile, so what is in flight is bounded.
/// </summary>
internal sealed partial class Persistence
{
    private readonly ResiliencePipeline _pipeline;
    private volatile string? _trouble;

    public Persistence(string role, ILogger log) => _pipeline = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<DbException>().Handle<RegistryUnavailableException>(),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromSeconds(2),
            OnRetry = retry =>
            {
                _trouble = retry.Outcome.Exception!.Message;
                WorkerMetrics.CountRetry(role);
                if (retry.AttemptNumber % 15 == 0)
                    Waiting(log, role, _trouble);
                return default;
            },
        })
        .Build();

    /// <summary>Why the worker is waiting, if it is.</summary>
    public string? Trouble => _trouble;

    /// <summary>Ends the waiting.</summary>
    public CancellationToken GiveUp { get; set; }

    /// <param name="call">Safe to make twice.</param>
    public T Until<T>(Func<T> call)
    {
        var result = _pipeline.Execute(static (call, _) => call(), call, GiveUp);
        _trouble = null;
        return result;
    }

    /// <inheritdoc cref="Until{T}"/>
    public void Until(Action call) => Until(() =>
    {
        call();
        return true;
    });

    [LoggerMessage(LogLevel.Warning, "The {Role} worker waits, and will try again. {Reason}")]
    private static partial void Waiting(ILogger log, string role, string reason);
}
