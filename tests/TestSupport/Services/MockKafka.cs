using System.Runtime.InteropServices;

namespace Survival.TestSupport.Services;

/// <summary>The brokers that librdkafka can host inside this process. They speak Kafka's wire protocol on loopback, to any process.</summary>
internal sealed partial class MockKafka : IDisposable
{
    private const string Library = "librdkafka";
    private const int Producer = 0;

    private readonly nint _client;
    private readonly nint _cluster;
    private readonly int _brokers;

    // The package's default Linux build needs a SASL library that Debian 12 lacks; its CentOS build needs none.
    static MockKafka() => NativeLibrary.SetDllImportResolver(
        typeof(MockKafka).Assembly,
        (name, assembly, paths) => name == Library && NativeLibrary.TryLoad("centos8-librdkafka.so", assembly, paths, out var handle) ? handle : 0);

    public MockKafka(int brokers)
    {
        _brokers = brokers;
        var settings = rd_kafka_conf_new();
        Check(rd_kafka_conf_set(settings, "log_level", "0", 0, 0));
        _client = rd_kafka_new(Producer, settings, 0, 0);
        _cluster = rd_kafka_mock_cluster_new(_client, brokers);
        Assert.True(_cluster != 0, "The mock Kafka cluster did not start.");
        rd_kafka_mock_group_initial_rebalance_delay_ms(_cluster, 0);
    }

    public string BootstrapServers => Marshal.PtrToStringUTF8(rd_kafka_mock_cluster_bootstraps(_cluster))!;

    public void CreateTopic(string name, int partitions) => Check(rd_kafka_mock_topic_create(_cluster, name, partitions, _brokers));

    public void SetDown(int? broker) => ForBrokers(broker, rd_kafka_mock_broker_set_down);

    public void SetUp(int? broker) => ForBrokers(broker, rd_kafka_mock_broker_set_up);

    public void FailNext(short apiKey, int[] errors) => rd_kafka_mock_push_request_errors_array(_cluster, apiKey, (nuint)errors.Length, errors);

    public void Dispose()
    {
        rd_kafka_mock_cluster_destroy(_cluster);
        rd_kafka_destroy(_client);
    }

    private static void Check(int error) => Assert.True(error == 0, $"librdkafka answered with error {error}.");

    private void ForBrokers(int? only, Func<nint, int, int> change)
    {
        foreach (var broker in only is { } one ? [one] : Enumerable.Range(1, _brokers))
            Check(change(_cluster, broker));
    }

    [LibraryImport(Library)]
    private static partial nint rd_kafka_conf_new();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int rd_kafka_conf_set(nint settings, string name, string value, nint error, nuint errorSize);

    [LibraryImport(Library)]
    private static partial nint rd_kafka_new(int type, nint settings, nint error, nuint errorSize);

    [LibraryImport(Library)]
    private static partial void rd_kafka_destroy(nint client);

    [LibraryImport(Library)]
    private static partial nint rd_kafka_mock_cluster_new(nint client, int brokers);

    [LibraryImport(Library)]
    private static partial void rd_kafka_mock_cluster_destroy(nint cluster);

    [LibraryImport(Library)]
    private static partial nint rd_kafka_mock_cluster_bootstraps(nint cluster);

    [LibraryImport(Library)]
    private static partial void rd_kafka_mock_group_initial_rebalance_delay_ms(nint cluster, int delay);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int rd_kafka_mock_topic_create(nint cluster, string topic, int partitions, int replicas);

    [LibraryImport(Library)]
    private static partial int rd_kafka_mock_broker_set_down(nint cluster, int broker);

    [LibraryImport(Library)]
    private static partial int rd_kafka_mock_broker_set_up(nint cluster, int broker);

    [LibraryImport(Library)]
    private static partial void rd_kafka_mock_push_request_errors_array(nint cluster, short apiKey, nuint count, [In] int[] errors);
}
