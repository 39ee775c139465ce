using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging.Abstractions;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Front;
using Survival.Pipeline.Cluster.Kafka;

namespace Survival.Pipeline.Cluster;

/// <summary>The way in for requests and commands on a cluster. It reaches for Kafka only when it has readings to send.</summary>
/// <param name="notice">Told what the user should know but is no failure.</param>
internal sealed class ClusterPipeline(FleetStore store, IConfiguration configuration, Action<string> notice) : IPipeline, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ClusterSettings _settings = new(configuration);
    private readonly Requests _requests = new(store);
    private readonly Lock _connecting = new();
    private Publisher? _publisher;
    private Task<Broker>? _broker;

    public Task<Tally> SubmitAsync(RecordBatch batch, CancellationToken cancel) => _requests.SubmitAsync(batch, BrokerAsync).WaitAsync(cancel);

    public Tally Import(IEnumerable<RecordBatch> batches, ImportOptions options)
    {
        if (options.DryRun)
            return Rehearsal.Run(store, batches, options);
        _ = store.Fleet();
        var broker = BrokerAsync().GetAwaiter().GetResult();
        Waiting.ForWorkers(store.Database, notice);
        if (options.Fleet is { } fleet)
            store.StoreFleet(fleet);
        using var import = new ClusterImport(store, broker, options);
        var tally = import.Run(batches);
        CatchUp(store.DataTime(), options.Progress);
        return tally;
    }

    /// <summary>The scorers do the work, by their own clock.</summary>
    public void CatchUp(DateTimeOffset now, IProgress<WorkProgress>? progress = null) => Waiting.ForRules(store.Database, progress, notice);

    public void Dispose() => _publisher?.Dispose();

    /// <summary>Those who ask at the same time share one attempt, so that a dead broker costs each of them one timeout and no more.</summary>
    private Task<Broker> BrokerAsync()
    {
        lock (_connecting)
        {
            if (_publisher is null or { IsBroken: true })
            {
                using var broken = _publisher;
                (_publisher, _broker) = (new Publisher(new KafkaClients(configuration, NullLogger.Instance), Patience), null);
            }

            var publisher = _publisher;
            return _broker is null or { IsFaulted: true } ? _broker = Task.Run(() => Broker.Reach(publisher, _settings, store.Database)) : _broker;
        }
    }
}
