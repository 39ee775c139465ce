using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Stages;
using Survival.Pipeline.Feeds;
using Survival.Storage.Redis;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>What one role's loop and stage work with.</summary>
/// <param name="Redis">Null for ingest, which keeps no state.</param>
internal sealed record WorkerContext(
    WorkerRole Role, FleetStore Store, KafkaClients Clients, Broker Broker, RedisCheckpoints? Redis, SchemaRegistry? Registry,
    Persistence Persistence, ILogger Log)
{
    // Asked while the worker joins its group.
    private readonly Task<Dictionary<string, string>> _topicIds = Broker.Publisher.IdsAsync(Broker.Settings.TopicsOf(Role));

    public IReadOnlyDictionary<string, string> TopicIds => _topicIds.GetAwaiter().GetResult();

    public string Name => Words.Of(Role);

    public ClusterSettings Settings => Broker.Settings;

    public Dispatch NewDispatch() => new(Broker.Publisher, Persistence.GiveUp);

    public ConsumerConfig ConsumerSettings()
    {
        // Headers cost three objects a record, so they are only read where something may be in them.
        var settings = Clients.Consumer(Settings.GroupOf(Role));
        settings.ConsumeResultFields = Tracing.Source.HasListeners() || Registry is not null ? "all" : "topic,timestamp";
        return settings;
    }

    public Tenure NewTenure()
    {
        var topic = Role == WorkerRole.Aggregator ? Broker.Readings : Broker.Snapshots;
        return new Tenure(Name, Store.Database, Redis is null ? null : new HotStates(Name, topic, Redis, Persistence, Log), Persistence);
    }

    public IStage NewStage(Tenure tenure) => Role switch
    {
        WorkerRole.Ingest => new IngestStage(this, tenure),
        WorkerRole.Aggregator => new AggregatorStage(this, tenure),
        _ => new ScorerStage(this, tenure),
    };
}
