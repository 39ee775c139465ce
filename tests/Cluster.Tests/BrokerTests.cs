using System.Text;
using System.Text.Json.Nodes;
using Confluent.Kafka;
using Survival.Cluster.Tests.Support;
using Survival.Contracts;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests;

/// <summary>What a broker may hand a worker, or fail to.</summary>
public sealed class BrokerTests(Servers servers) : IClassFixture<Servers>
{
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Bad_records_go_to_the_rejected_topic_and_the_partition_moves_on()
    {
        using var cluster = new TestCluster(servers);
        var tooMany = string.Join(',', Enumerable.Range(0, Limits.SignalsPerAsset + 1).Select(number => $"\"s{number}\":1"));
        byte[]?[] bad =
        [
            [0xFF, 0x00, 0xFE], [], null, Utf8("not json"),
            Utf8($$"""{"asset":"A","time":"2020-01-01T00:00:00Z","signals":{"x":1},"note":"{{new string('x', Limits.RecordBytes)}}"}"""),
            Utf8($$$"""{"asset":"{{{new string('a', Limits.NameLength + 1)}}}","time":"2020-01-01T00:00:00Z","signals":{"x":1}}"""),
            Utf8($$"""{"asset":"A","time":"2020-01-01T00:00:00Z","signals":{"x":1},"deep":{{new string('[', 40) + new string(']', 40)}}}"""),
            Utf8($$"""{"asset":"A","time":"2020-01-01T00:00:00Z","signals":{ {{tooMany}} } }"""),
        ];
        foreach (var value in bad.Append(TestCluster.MessageOf(ReadingAt("A", hours: 1)).Value))
            cluster.Producer.Produce(new TopicPartition(TestCluster.Telemetry, 0), new Message<byte[]?, byte[]?> { Value = value });
        foreach (var inner in new[] { TestCluster.Readings, TestCluster.Snapshots })
            cluster.Producer.Produce(inner, new Message<byte[]?, byte[]?> { Value = Utf8("{}") });
        cluster.Flush();

        await using var workers = new HostedWorkers(cluster);
        await Eventually.True(() =>
            cluster.Store.Database.Read(session => (session.RejectedCount(), session.Snapshots("A").Count)) == (bad.Length + 2, 1), "all of it");
        var rejected = cluster.Kafka.ReadAll(TestCluster.Rejected).ToDictionary(record => Header(record, "origin"));
        Assert.Equal(bad.Length + 2, rejected.Count);
        for (var offset = 0; offset < 4; offset++)
            Assert.Equal(bad[offset], rejected[$"{TestCluster.Telemetry}/0@{offset}"].Message.Value);
        foreach (var (offset, limit) in new[] { (4, "1 MiB"), (5, "256"), (6, "32"), (7, "2,000") })
            Assert.Contains(limit, Header(rejected[$"{TestCluster.Telemetry}/0@{offset}"], "reason"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Records_that_Kafka_dropped_unread_are_a_loud_error_and_a_metric()
    {
        using var cluster = new TestCluster(servers);
        Assert.SkipUnless(cluster.Kafka.IsMock, "Only the mock drops records at once.");
        var partition = new TopicPartition(TestCluster.Telemetry, 0);
        var first = await cluster.StartReadyAsync("ingest");
        await SendAsync(ReadingAt("A", 0), padding: 0);
        await Eventually.True(() => cluster.Kafka.ReadAll(TestCluster.Readings).Count == 1, "the first reading");
        Assert.Equal(0, first.Stop());

        for (var hours = 1; hours <= 10; hours++)
            await SendAsync(ReadingAt("A", hours), padding: 900_000);
        var dropped = cluster.Kafka.ReadAll(TestCluster.Telemetry)[0].Offset.Value - 1;
        Assert.InRange(dropped, 1, 9);

        var second = cluster.Start("ingest");
        await Eventually.True(
            async () => await TestCluster.MetricAsync(second, "survival_records_lost_total") == dropped, "the metric to count them");
        await Eventually.True(() => second.Log.Contains($"Kafka dropped {dropped} records", StringComparison.Ordinal), "the error");
        var entry = second.Log.Split('\n').First(line => line.Contains("Kafka dropped", StringComparison.Ordinal));
        Assert.Equal("Error", (string?)JsonNode.Parse(entry)!["LogLevel"]);

        Task SendAsync(Reading reading, int padding) => cluster.Producer.ProduceAsync(
            partition, new Message<byte[]?, byte[]?> { Value = [.. TestCluster.MessageOf(reading).Value, .. Utf8(new string(' ', padding))] });
    }

    [Fact]
    public async Task Nothing_is_acknowledged_while_Redis_is_full_and_the_worker_recovers_by_itself()
    {
        using var cluster = new TestCluster(servers);
        using var admin = await StackExchange.Redis.ConnectionMultiplexer.ConnectAsync(servers.Redis.Address + ",allowAdmin=true");
        await using var workers = new HostedWorkers(cluster, roles: "aggregator");
        await cluster.Pipeline.SubmitAsync(Trucks.BatchOf(ReadingAt("A", 1)), TestContext.Current.CancellationToken);
        await Eventually.True(() => Reached() == 1, "the first reading");

        var server = admin.GetServers()[0];
        await server.ConfigSetAsync("maxmemory", "1");
        try
        {
            await cluster.Pipeline.SubmitAsync(Trucks.BatchOf(ReadingAt("A", 2)), TestContext.Current.CancellationToken);
            await Eventually.True(() => server.InfoRaw("errorstats")!.Contains("OOM", StringComparison.Ordinal), "Redis to refuse");
            Assert.Equal(1, Reached());
        }
        finally
        {
            await server.ConfigSetAsync("maxmemory", "0");
        }

        await Eventually.True(
            () => Reached() == 2 && cluster.Store.Database.Read(session => session.Snapshots("A"))[0].Revision == 2, "the second reading");

        long? Reached() => cluster.Store.Database.Read(session => session.Number("SELECT MAX(reached) FROM partitions WHERE role = 'aggregator'"));
    }

    private static Reading ReadingAt(string asset, int hours) =>
        new(asset, Start.AddHours(hours)) { Signals = new Dictionary<string, double> { ["x"] = hours } };

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Header(ConsumeResult<byte[], byte[]> record, string name) =>
        Encoding.UTF8.GetString(record.Message.Headers.GetLastBytes(name));
}
