using Confluent.Kafka;
using Microsoft.Extensions.Configuration;
using Survival.Core;

namespace Survival.Alerts.Kafka;

/// <summary>Not a record, so that printing it cannot show a password.</summary>
internal sealed class KafkaSinkSettings(ProducerConfig producer, string topic)
{
    public const string UsualTopic = "survival.alerts";

    public ProducerConfig Producer { get; } = producer;

    public string Topic { get; } = topic;

    /// <returns>Null where no brokers are named.</returns>
    public static KafkaSinkSettings? From(IConfiguration configuration)
    {
        if (string.IsNullOrWhiteSpace(configuration["Kafka"]))
            return null;

        var producer = new ProducerConfig { BootstrapServers = configuration["Kafka"], ClientId = "survival-alerts", ReconnectBackoffMaxMs = 2000 };
        foreach (var (name, value) in KafkaClientSettings.Of(configuration.GetSection(KafkaClientSettings.Section).AsEnumerable(true)))
            producer.Set(name, value);

        // The guarantees rest on these. The client gives up before the relay does, so nothing is still in flight when a retry begins.
        producer.EnableIdempotence = true;
        producer.Partitioner = Partitioner.Murmur2Random;
        producer.MessageTimeoutMs = (int)(OutboxRelay.SendTimeout.TotalMilliseconds * 2 / 3);
        return new KafkaSinkSettings(producer, configuration["Topics:Alerts"] is { Length: > 0 } topic ? topic : UsualTopic);
    }

    public IProducer<string, byte[]> Connect(Action<ProducerBuilder<string, byte[]>> setHandlers)
    {
        var builder = new ProducerBuilder<string, byte[]>(Producer);
        setHandlers(builder);
        return KafkaClientSettings.Checked(builder.Build);
    }
}
