using System.Text;
using Confluent.Kafka;
using Survival.Contracts;
using Survival.Ingest;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Cluster;

/// <summary>JSON readings of ten signals from assets that take turns. One of the signals is an hour meter.</summary>
internal sealed class TelemetryTopic : IDisposable
{
    public const string Meter = "hours";

    // The mock broker keeps 5 MiB a partition.
    public const int Partitions = 48;

    private readonly IProducer<byte[], byte[]> _producer;
    private readonly DateTimeOffset _start;
    private readonly Random _random = new(1);
    private int _made;

    public TelemetryTopic(KafkaCluster kafka, DateTimeOffset start, int assets)
    {
        (_start, Assets) = (start, assets);
        kafka.CreateTopic(Name, Partitions);
        _producer = new ProducerBuilder<byte[], byte[]>(new ProducerConfig
        {
            BootstrapServers = kafka.BootstrapServers,
            CompressionType = CompressionType.Lz4,
            LingerMs = 20,
            EnableDeliveryReports = false,
            QueueBufferingMaxMessages = 0,
        }).Build();
    }

    public int Assets { get; }

    public string Name { get; } = $"telemetry{Guid.NewGuid():N}";

    /// <summary>Of every value made so far.</summary>
    public double Sum { get; private set; }

    public static Message<byte[], byte[]> MessageOf(Reading reading) =>
        new() { Key = Encoding.UTF8.GetBytes(reading.Asset), Value = RecordJson.Write(reading) };

    /// <summary>The next readings. An asset's are a second apart.</summary>
    public List<Message<byte[], byte[]>> Make(int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            var (turn, asset) = Math.DivRem(_made++, Assets);
            var signals = Enumerable.Range(1, 9).ToDictionary(signal => $"sensor_{signal}", _ => _random.Next(2000) / 10.0);
            signals[Meter] = Math.Round(100 + (turn / 3600.0), 4);
            Sum += signals.Values.Sum();
            return MessageOf(new Reading($"truck-{asset:D5}", _start.AddSeconds(turn)) { Signals = signals });
        }),
    ];

    public void Send(Message<byte[], byte[]> message) => _producer.Produce(Name, message);

    public void Fill(int count)
    {
        Make(count).ForEach(Send);
        _producer.Flush();
    }

    public void Dispose() => _producer.Dispose();
}
