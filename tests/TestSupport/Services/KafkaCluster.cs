using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace Survival.TestSupport.Services;

/// <summary>
/// librdkafka's mock cluster, or the real one that SURVIVAL_TEST_KAFKA names. On a real one, topics made here are deleted afterwards,
/// and a test that breaks a broker is skipped. The mock keeps only 5 MiB a partition.
/// </summary>
public sealed class KafkaCluster : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private readonly MockKafka? _mock;
    private readonly List<string> _realTopics = [];

    public KafkaCluster()
        : this(brokers: 1)
    {
    }

    private KafkaCluster(int brokers)
    {
        var real = Environment.GetEnvironmentVariable("SURVIVAL_TEST_KAFKA");
        _mock = string.IsNullOrEmpty(real) ? new MockKafka(brokers) : null;
        BootstrapServers = _mock?.BootstrapServers ?? real!;
    }

    /// <summary>The value for --kafka.</summary>
    public string BootstrapServers { get; }

    public bool IsMock => _mock is not null;

    private MockKafka Mock
    {
        get
        {
            Assert.SkipWhen(_mock is null, "Only the mock cluster can be made to fail.");
            return _mock;
        }
    }

    public static KafkaCluster WithBrokers(int brokers) => new(brokers);

    public void CreateTopic(string name, int partitions = 4)
    {
        if (_mock is not null)
        {
            _mock.CreateTopic(name, partitions);
            return;
        }

        using var admin = Admin();
        admin.CreateTopicsAsync([new TopicSpecification { Name = name, NumPartitions = partitions }]).GetAwaiter().GetResult();
        _realTopics.Add(name);
    }

    /// <summary>Takes down one broker, numbered from 1, or all. They keep their records and ports.</summary>
    public void Stop(int? broker = null) => Mock.SetDown(broker);

    public void Start(int? broker = null) => Mock.SetUp(broker);

    /// <summary>Answers the next requests of one kind (0 is Produce, 1 Fetch, 8 OffsetCommit) with these errors.</summary>
    public void FailNext(short apiKey, params ErrorCode[] errors) => Mock.FailNext(apiKey, [.. errors.Select(error => (int)error)]);

    /// <summary>Everything that a topic holds now, in order within each partition.</summary>
    public List<ConsumeResult<byte[], byte[]>> ReadAll(string topic)
    {
        var settings = new ConsumerConfig
        {
            BootstrapServers = BootstrapServers,
            GroupId = "tests",
            EnableAutoCommit = false,
            EnablePartitionEof = true,
            FetchWaitMaxMs = 10,
        };
        using var consumer = new ConsumerBuilder<byte[], byte[]>(settings).Build();
        using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
        var unread = admin.GetMetadata(topic, Patience).Topics[0].Partitions.Select(partition => partition.PartitionId).ToHashSet();
        consumer.Assign(unread.Select(partition => new TopicPartitionOffset(topic, partition, Offset.Beginning)));
        var records = new List<ConsumeResult<byte[], byte[]>>();
        while (unread.Count > 0)
        {
            var record = consumer.Consume(Patience) ?? throw new TimeoutException($"The end of {topic} was not reached.");
            if (record.IsPartitionEOF)
                unread.Remove(record.Partition);
            else
                records.Add(record);
        }

        return records;
    }

    public void Dispose()
    {
        _mock?.Dispose();
        if (_realTopics.Count == 0)
            return;
        using var admin = Admin();
        admin.DeleteTopicsAsync(_realTopics).GetAwaiter().GetResult();
    }

    private IAdminClient Admin() => new AdminClientBuilder(new AdminClientConfig { BootstrapServers = BootstrapServers }).Build();
}
