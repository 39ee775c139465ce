using Confluent.Kafka;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Storage;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>The clients' settings: our defaults, then the operator's KafkaClient section, then what the guarantees rest on.</summary>
internal sealed partial class KafkaClients(IConfiguration configuration, ILogger log)
{
    private string Brokers => configuration["Kafka"] is { Length: > 0 } brokers
        ? brokers
        : throw new InputException("On a cluster this needs the brokers too. Give --kafka, or set SURVIVAL_KAFKA.");

    /// <param name="patience">How long a record may wait for the broker; zero for ever.</param>
    public ProducerConfig Producer(TimeSpan patience)
    {
        var settings = Layered(new ProducerConfig { LingerMs = 2, CompressionType = CompressionType.Lz4, DeliveryReportFields = "none" });
        (settings.EnableIdempotence, settings.Partitioner, settings.MessageTimeoutMs) =
            (true, Partitioner.Murmur2Random, (int)patience.TotalMilliseconds);
        return settings;
    }

    public ConsumerConfig Consumer(string group)
    {
        var defaults = new ConsumerConfig
        {
            FetchWaitMaxMs = 25,
            FetchQueueBackoffMs = 10,
            AutoCommitIntervalMs = 1000,
            TopicMetadataRefreshIntervalMs = 30_000,
        };

        // Under the newer protocol the broker decides these.
        if (!Overrides().Contains(("group.protocol", "consumer")))
            (defaults.PartitionAssignmentStrategy, defaults.SessionTimeoutMs, defaults.HeartbeatIntervalMs) =
                (PartitionAssignmentStrategy.CooperativeSticky, 10_000, 1000);
        var settings = Layered(defaults);
        (settings.GroupId, settings.AutoOffsetReset, settings.EnablePartitionEof) = (group, AutoOffsetReset.Earliest, true);
        (settings.EnableAutoCommit, settings.EnableAutoOffsetStore) = (true, false);
        return settings;
    }

    public UnavailableException Unavailable(string why) =>
        new($"Kafka at {Brokers} cannot be used: {why.TrimEnd('.')}. Check that it is running, and check --kafka and the KafkaClient settings.");

    public void Log(LogMessage entry) =>
        Said(log, entry.Level <= SyslogLevel.Error && entry.Facility != "FAIL" ? LogLevel.Warning : LogLevel.Debug, entry.Message);

    public void Log(Error error) => Said(log, error.Code == ErrorCode.Local_AllBrokersDown ? LogLevel.Debug : LogLevel.Warning, error.Reason);

    private T Layered<T>(T settings)
        where T : ClientConfig
    {
        (settings.BootstrapServers, settings.ClientId, settings.ReconnectBackoffMaxMs, settings.SocketKeepaliveEnable) =
            (Brokers, "survival", 2000, true);
        foreach (var (name, value) in Overrides())
            settings.Set(name, value);
        return settings;
    }

    private IEnumerable<(string Name, string Value)> Overrides() =>
        KafkaClientSettings.Of(configuration.GetSection(KafkaClientSettings.Section).AsEnumerable(makePathsRelative: true));

    [LoggerMessage(Message = "Kafka: {Message}")]
    private static partial void Said(ILogger log, LogLevel level, string message);
}
