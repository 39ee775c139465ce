using Confluent.Kafka;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Survival.Alerts;
using Survival.Contracts;
using Survival.Pipeline;
using Survival.Pipeline.Cluster;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Stages;
using Survival.Storage.Postgres;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Cluster;

/// <summary>Workers in this process on an empty database and topics of their own, reading the given telemetry topic.</summary>
internal sealed class BenchCluster : IDisposable
{
    private const int InnerPartitions = 24;

    private readonly IHost _host;
    private readonly Broker _broker;
    private readonly string _telemetry;

    public BenchCluster(KafkaCluster kafka, PostgresServer postgres, RedisServer redis, string telemetry, FleetSettings fleet, params string[] roles)
    {
        var (prefix, settings) = ($"run{Guid.NewGuid():N}", new Dictionary<string, string?>());
        foreach (var (topic, partitions) in new[] { ("Maintenance", 1), ("Assets", 1), ("Rejected", 1), ("Alerts", 1), ("Readings", InnerPartitions),
            ("Snapshots", InnerPartitions) })
            kafka.CreateTopic(settings[$"Topics:{topic}"] = $"{prefix}.{topic}", partitions);
        (settings["Kafka"], settings["Redis"], settings["Topics:Telemetry"], settings["Topics:GroupPrefix"]) =
            (kafka.BootstrapServers, redis.Address, telemetry, prefix);
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(settings).Build();
        (_telemetry, AlertTopic) = (telemetry, settings["Topics:Alerts"]!);
        Store = new FleetStore(new PostgresDatabase(postgres.CreateDatabase()), TimeProvider.System);
        Store.StoreFleet(fleet);
        var publisher = new Publisher(new KafkaClients(configuration, Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance), TimeSpan.Zero);
        _broker = Broker.Reach(publisher, new ClusterSettings(configuration), Store.Database);

        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton(Store).AddSingleton(Store.Database).AddSingleton(Store.Clock).AddClusterWorkers(roles, configuration);
        if (roles.Contains("alerts"))
            builder.Services.AddAlertDelivery(configuration);
        _host = builder.Build();
        _host.Start();

        // Joining the group is not timed, for us or for a peer.
        while (Store.Database.Read(session => session.SilenceOf("ingest")) is null)
            Thread.Sleep(10);
    }

    public FleetStore Store { get; }

    public string AlertTopic { get; }

    /// <summary>Waits until all that is in the telemetry topic has been through a stage, and that stage has saved its checkpoints.</summary>
    public void WaitFor(WorkerRole last)
    {
        (WorkerRole Role, IEnumerable<TopicPartition>)[] stages =
        [
            (WorkerRole.Ingest, _broker.Publisher.PartitionsOf([_telemetry])), (WorkerRole.Aggregator, _broker.Readings.Partitions()),
            (WorkerRole.Scorer, _broker.Snapshots.Partitions()),
        ];
        var backlog = new TopicBacklog(_broker.Publisher, Store.Database, stages.Where(stage => stage.Role <= last));
        while (!backlog.IsWorkedOff())
            Thread.Sleep(25);
    }

    public void Stop() => _host.StopAsync().GetAwaiter().GetResult();

    public void Dispose()
    {
        Stop();
        _host.Dispose();
        _broker.Publisher.Dispose();
        Store.Database.Dispose();
    }
}
