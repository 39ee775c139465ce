using System.Text;
using System.Text.Json.Nodes;
using Confluent.Kafka;
using Survival.Contracts;
using Survival.Core;
using Survival.Storage.Sqlite;
using Survival.TestSupport.Services;

namespace Survival.Alerts.Tests;

public sealed class KafkaSinkTests : IDisposable
{
    private readonly SqliteDatabase _database = SqliteDatabase.Temporary();
    private readonly KafkaCluster _kafka = new();

    private Outbox Outbox => new(_database, TimeProvider.System);

    [Fact]
    public async Task The_topic_carries_the_documented_cloud_events_keyed_by_asset()
    {
        var topic = AsyncApiDocument.AddressOf("alerts");
        _kafka.CreateTopic(topic);
        await using var host = await DeliveryHost.StartAsync(_database, $"Kafka={_kafka.BootstrapServers}");
        var upcoming = Outbox.Raise("T17", AlertKind.ReplacementUpcoming);
        var due = Outbox.Raise("T17");
        Outbox.Clear(due);
        await Outbox.DeliveredAsync(due, "kafka");

        var records = _kafka.ReadAll(topic).ConvertAll(record => record.Message);
        var events = records.ConvertAll(record => JsonNode.Parse(record.Value)!);
        Assert.Equal(
            [ReplacementUpcoming.EventType, ReplacementDue.EventType, ReplacementCleared.EventType], events.Select(sent => (string)sent["type"]!));
        Assert.Equal([upcoming.Id, due.Id], events[..2].Select(sent => (string)sent["id"]!));
        Assert.Distinct(events.Select(sent => (string)sent["id"]!));
        Assert.Equal([upcoming.Id, due.Id, due.Id], events.Select(sent => (string)sent["data"]!["id"]!));
        foreach (var record in records)
        {
            Assert.Equal("T17"u8.ToArray(), record.Key);
            await AsyncApiDocument.AssertMatchesAsync("alerts", "payload", Encoding.UTF8.GetString(record.Value));
            var headers = record.Headers.ToDictionary(header => header.Key, header => Encoding.UTF8.GetString(header.GetValueBytes()));
            await AsyncApiDocument.AssertMatchesAsync("alerts", "headers", Json.Write(headers));
        }
    }

    [Fact]
    public async Task Alerts_wait_out_a_broker_that_refuses_and_then_goes_down()
    {
        _kafka.CreateTopic("elsewhere");
        _kafka.FailNext(apiKey: 0, ErrorCode.TopicAuthorizationFailed);
        await using var host = await DeliveryHost.StartAsync(_database, $"Kafka={_kafka.BootstrapServers}", "Topics:Alerts=elsewhere");
        var refused = Outbox.Raise("T1");
        await Outbox.DeliveredAsync(refused, "kafka");

        _kafka.Stop();
        var waiting = Outbox.Raise("T2");
        await Outbox.FailedAsync(waiting, "kafka");
        _kafka.Start();
        await Outbox.DeliveredAsync(waiting, "kafka");

        Assert.Equal(2, Outbox.DeliveriesOf(refused)[0].Attempts);
        Assert.Equal(["T1", "T2"], _kafka.ReadAll("elsewhere").Select(record => Encoding.UTF8.GetString(record.Message.Key)).Distinct().Order());
    }

    public void Dispose()
    {
        _kafka.Dispose();
        _database.Dispose();
    }
}
