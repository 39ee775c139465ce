using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Feeds;
using Survival.Storage;
using Survival.Storage.Redis;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>
/// Keeps one role's loop running on a thread of its own. After any failure it starts again from what was saved, as a new process would.
/// </summary>
internal sealed partial class Worker : BackgroundService, IHealthCheck
{
    /// <summary>How long the last flush may take after SIGTERM. Cutting it short loses nothing; the next owner has more to replay.</summary>
    public static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(2);

    private readonly WorkerRole _role;
    private readonly FleetStore _store;
    private readonly ClusterSettings _settings;
    private readonly KafkaClients _clients;
    private readonly RedisCheckpoints? _redis;
    private readonly SchemaRegistry? _registry;
    private readonly Persistence _persistence;
    private readonly ILogger _log;
    private volatile Publisher _publisher;
    private volatile WorkerLoop? _loop;
    private bool _isDisposed;

    public Worker(WorkerRole role, FleetStore store, IConfiguration configuration, ILogger log)
    {
        (_role, _store, _log) = (role, store, log);
        (_settings, _clients, _persistence) = (new ClusterSettings(configuration), new KafkaClients(configuration, log), new Persistence(Name, log));
        if (role == WorkerRole.Ingest)
            _registry = SchemaRegistry.From(configuration);
        else if (configuration["Redis"] is { Length: > 0 } address)
            _redis = new RedisCheckpoints(address);
        else
            throw new InputException($"On a cluster the {Name} role keeps its state in Redis. Give --redis, or set SURVIVAL_REDIS.");
        _publisher = new Publisher(_clients, patience: TimeSpan.Zero);
    }

    private string Name => Words.Of(_role);

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.Run(() => Trouble() is { } trouble ? HealthCheckResult.Unhealthy(trouble) : HealthCheckResult.Healthy(), cancellationToken);

    public override void Dispose()
    {
        base.Dispose();

        // A loop that outlasted the host's patience still uses the clients, and the process is about to end.
        if (ExecuteTask is { IsCompleted: false } || _isDisposed)
            return;

        // The container knows it under two names, and disposes of it for each.
        _isDisposed = true;
        _publisher.Dispose();
        _redis?.Dispose();
        _registry?.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Work(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Work(CancellationToken stop)
    {
        using var giveUp = new CancellationTokenSource();
        using var draining = stop.Register(() => giveUp.CancelAfter(_loop is null || _persistence.Trouble is not null ? TimeSpan.Zero : DrainTime));
        _persistence.GiveUp = giveUp.Token;
        WorkerMetrics.Begin(Name, _settings.TopicsOf(_role));
        while (!stop.IsCancellationRequested)
        {
            try
            {
                RunLoop(stop);
            }
            catch (Exception failure) when (stop.IsCancellationRequested && failure.GetBaseException() is OperationCanceledException)
            {
                return;
            }
            catch (FencedException fenced)
            {
                WorkerMetrics.CountFenced(Name);
                Fenced(_log, Name, fenced.Message);
            }
            catch (Exception failure) when (failure is not InputException)
            {
                Failed(_log, failure, Name);
                stop.WaitHandle.WaitOne(AfterFailure);
            }
        }
    }

    private void RunLoop(CancellationToken stop)
    {
        if (_publisher.IsBroken)
        {
            using var broken = _publisher;
            _publisher = new Publisher(_clients, patience: TimeSpan.Zero);
        }

        var broker = _persistence.Until(() => Broker.Reach(_publisher, _settings, _store.Database, _settings.TopicsOf(_role)));
        using var loop = new WorkerLoop(new WorkerContext(_role, _store, _clients, broker, _redis, _registry, _persistence, _log));
        _loop = loop;
        loop.Run(stop);
    }

    /// <summary>Anybody may probe, so this names no host. The log does.</summary>
    private string? Trouble() =>
        _redis is not null && !Answers(_redis.Ping) ? "Redis does not answer."
        : !Answers(() => _publisher.Probe(_settings.Readings)) ? "Kafka does not answer."
        : _persistence.Trouble is not null ? "It is waiting for another service; see the log."
        : _loop is not { IsAssigned: true } ? "It has not been given its partitions yet."
        : null;

    private static bool Answers(Action ask)
    {
        try
        {
            ask();
            return true;
        }
        catch (UnavailableException)
        {
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The {Role} worker was fenced off, and joins its group again. {Reason}")]
    private static partial void Fenced(ILogger log, string role, string reason);

    [LoggerMessage(LogLevel.Error, "The {Role} worker failed, and starts again from its last checkpoint.")]
    private static partial void Failed(ILogger log, Exception failure, string role);
}
