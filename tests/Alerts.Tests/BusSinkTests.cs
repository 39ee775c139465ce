using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using RabbitMQ.Client;
using Survival.Contracts;
using Survival.Storage.Sqlite;
using Survival.TestSupport.Services;

namespace Survival.Alerts.Tests;

public sealed class BusSinkTests(RabbitMqServer rabbitMq) : IClassFixture<RabbitMqServer>, IDisposable
{
    private readonly SqliteDatabase _database = SqliteDatabase.Temporary();

    private Outbox Outbox => new(_database, TimeProvider.System);

    [Fact]
    public async Task The_sample_consumer_opens_and_closes_work_orders_across_an_outage()
    {
        using var folder = new TempFolder();
        string? StatusOf(Alert alert) =>
            folder.File(alert.Id + ".json") is var path && File.Exists(path) ? (string?)JsonNode.Parse(File.ReadAllText(path))!["status"] : null;
        string[] arguments =
            [Path.Combine(AppContext.BaseDirectory, "Survival.WorkOrders.dll"), "--rabbitmq", rabbitMq.Address, "--folder", folder.Path];
        var dotnet = SurvivalProgram.StartInfo().FileName;
        using var sample = Process.Start(new ProcessStartInfo(dotnet, arguments) { RedirectStandardOutput = true, WorkingDirectory = folder.Path })!;
        try
        {
            var printed = new ConcurrentQueue<string?>();
            sample.OutputDataReceived += (_, line) => printed.Enqueue(line.Data);
            sample.BeginOutputReadLine();
            await Eventually.True(() => printed.Any(line => line?.Contains("Bus started") == true), "the sample to subscribe");
            await using var host = await DeliveryHost.StartAsync(_database, $"RabbitMq={rabbitMq.Address}");
            var first = Outbox.Raise("T1");
            await Eventually.True(() => StatusOf(first) == "open", "a work order");

            rabbitMq.Stop();
            Outbox.Clear(first);
            var second = Outbox.Raise("T2");
            await Eventually.True(() => Outbox.DeliveriesOf(second)[0].Attempts > 0, "an attempt during the outage");
            rabbitMq.Start();

            await Eventually.True(() => StatusOf(first) == "closed" && StatusOf(second) == "open", "the events of the outage");
            Assert.Contains("open: Replace engine on T1", printed);
        }
        finally
        {
            sample.Kill();
            await sample.WaitForExitAsync(CancellationToken.None);
        }
    }

    [Fact]
    public async Task Each_exchange_carries_the_documented_envelope()
    {
        var cancellation = TestContext.Current.CancellationToken;
        string[] channels = ["replacementUpcoming", "replacementDue", "replacementCleared"];
        await using var connection = await new ConnectionFactory { Uri = new Uri(rabbitMq.Address) }.CreateConnectionAsync(cancellation);
        await using var client = await connection.CreateChannelAsync(cancellationToken: cancellation);
        foreach (var channel in channels)
        {
            await client.ExchangeDeclareAsync(
                AsyncApiDocument.AddressOf(channel), ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
            await client.QueueDeclareAsync(channel, cancellationToken: cancellation);
            await client.QueueBindAsync(channel, AsyncApiDocument.AddressOf(channel), "", cancellationToken: cancellation);
        }

        await using var host = await DeliveryHost.StartAsync(_database, $"RabbitMq={rabbitMq.Address}");
        var (upcoming, due) = (Outbox.Raise("T3", AlertKind.ReplacementUpcoming), Outbox.Raise("T3"));
        Outbox.Clear(due);
        await Outbox.DeliveredAsync(upcoming, "rabbitmq");
        await Outbox.DeliveredAsync(due, "rabbitmq");

        foreach (var channel in channels)
        {
            var message = await client.BasicGetAsync(channel, autoAck: true, cancellation);
            Assert.True(message!.BasicProperties.Persistent);
            Assert.Equal((string?)AsyncApiDocument.MessageOf(channel)["contentType"], message.BasicProperties.ContentType);
            await AsyncApiDocument.AssertMatchesAsync(channel, "payload", Encoding.UTF8.GetString(message.Body.Span));
        }
    }

    [Fact]
    public async Task A_wrong_password_is_reported_without_being_shown()
    {
        await using var host = await DeliveryHost.StartAsync(_database, $"RabbitMq={rabbitMq.Address.Replace(":guest@", ":hunter2@")}");
        var alert = Outbox.Raise("T4");
        await Outbox.FailedAsync(alert, "rabbitmq");

        var told = host.Log + Outbox.DeliveriesOf(alert)[0].LastError;
        Assert.Contains("ACCESS_REFUSED", told);
        Assert.DoesNotContain("hunter2", told);
    }

    public void Dispose() => _database.Dispose();
}

public class MemoryBusTests
{
    [Fact]
    public async Task The_bus_in_memory_logs_each_event()
    {
        using var database = SqliteDatabase.Temporary();
        var outbox = new Outbox(database, TimeProvider.System);
        await using var host = await DeliveryHost.StartAsync(database, "MemoryBus=true");
        outbox.Raise("T5", AlertKind.ReplacementUpcoming);
        outbox.Clear(outbox.Raise("T5"));

        foreach (var type in new[] { ReplacementUpcoming.EventType, ReplacementDue.EventType, ReplacementCleared.EventType })
            await Eventually.True(() => host.Log.Contains($"{type}: asset T5, component engine"), type);
    }
}
