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
        foreach (var setting in configuration.GetSection("KafkaClient").GetChildren().Where(setting => !string.IsNullOrEmpty(setting.Value)))
            producer.Set(setting.Key.Replace('_', '.').ToLowerInvariant(), setting.Value);

        // The guarantees rest on these. The client gives up before the relay does, so nothing is still in flight when a retry begins.
        producer.EnableIdempotence = true;
        producer.Partitioner = Partitioner.Murmur2Random;
        producer.MessageTimeoutMs = (int)(OutboxRelay.SendTimeout.TotalMilliseconds * 2 / 3);
        return new KafkaSinkSettings(producer, configuration["Topics:Alerts"] is { Length: > 0 } topic ? topic : UsualTopic);
    }

    /// <summary>A producer with these settings, which librdkafka checks only now.</summary>
    public IProducer<string, byte[]> Connect(Action<ProducerBuilder<string, byte[]>> setHandlers)
    {
        var builder = new ProducerBuilder<string, byte[]>(Producer);
        setHandlers(builder);
        try
        {
            return builder.Build();
        }
        catch (Exception mistake) when (mistake is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The KafkaClient settings are wrong: {mistake.Message}", mistake);
        }
    }
}
