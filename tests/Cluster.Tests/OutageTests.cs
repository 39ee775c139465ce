using System.Net;
using System.Text.Json.Nodes;
using RabbitMQ.Client;
using Survival.Cluster.Tests.Support;
using Survival.Contracts;
using Survival.TestSupport.Services;

namespace Survival.Cluster.Tests;

/// <summary>Services that go away and come back, under load. No worker is restarted unless the test says so.</summary>
public sealed class OutageTests(Servers servers) : IClassFixture<Servers>
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(2);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_broker_Redis_PostgreSQL_and_RabbitMQ_each_go_down_and_come_up()
    {
        using var rabbitMq = new RabbitMqServer();
        using var cluster = new TestCluster(servers) { Settings = { ["Workers:SettledPerSecond"] = "1", ["RabbitMq"] = rabbitMq.Address } };
        await OnQueueAsync(rabbitMq, async channel =>
        {
            var exchange = $"{typeof(ReplacementDue).Namespace}:{nameof(ReplacementDue)}";
            await channel.ExchangeDeclareAsync(exchange, ExchangeType.Fanout, durable: true, cancellationToken: Cancel);
            await channel.QueueDeclareAsync("due", durable: true, exclusive: false, autoDelete: false, cancellationToken: Cancel);
            await channel.QueueBindAsync("due", exchange, "", cancellationToken: Cancel);
        });
        var service = await cluster.StartReadyAsync();
        await using var load = new Load(cluster, seed: 5);

        // RabbitMQ stays down through the others, so that alerts pile up for it.
        rabbitMq.Stop();
        await InterruptAsync(() => cluster.Kafka.Stop(), () => cluster.Kafka.Start());
        await InterruptAsync(servers.Redis.Stop, servers.Redis.Start);
        await InterruptAsync(servers.Postgres.Stop, servers.Postgres.Start, whileDown: async () =>
        {
            using var order = new StringContent("""{"asset":"T01","component":"engine","time":"2015-02-01T00:00:00Z","action":"failure"}""");
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Http.PostAsync("v1/maintenance", order, Cancel)).StatusCode);
        });
        var due = await load.AssertNothingWasLostOrDoubledAsync();

        rabbitMq.Start();
        var missing = due.Select(alert => alert.Id).ToHashSet();
        await OnQueueAsync(rabbitMq, channel => Eventually.True(
            async () =>
            {
                while (await channel.BasicGetAsync("due", autoAck: true, Cancel) is { } message)
                    missing.Remove((string)JsonNode.Parse(message.Body.Span)!["message"]!["alert"]!["id"]!);
                return missing.Count == 0;
            },
            "every due alert to reach RabbitMQ"));

        async Task InterruptAsync(Action stop, Action start, Func<Task>? whileDown = null)
        {
            stop();
            var down = Task.Delay(Outage, Cancel);
            await Eventually.True(async () => !await service.IsReadyAsync(), "readiness to show the outage");
            await (whileDown?.Invoke() ?? Task.CompletedTask);
            (await service.Http.GetAsync("healthz", Cancel)).EnsureSuccessStatusCode();
            await down;
            start();
            await Eventually.True(service.IsReadyAsync, "readiness to return");
            await load.FlowsAsync();
        }
    }

    [Fact]
    public async Task Redis_is_wiped_under_running_workers_and_again_while_they_are_dead()
    {
        using var cluster = new TestCluster(servers) { Settings = { ["Workers:SettledPerSecond"] = "1" } };
        cluster.Start("ingest,alerts");
        var workers = await cluster.StartReadyAsync("aggregator,scorer");
        await using var load = new Load(cluster, seed: 6);
        await load.FlowsAsync();

        servers.Redis.Wipe();
        await Eventually.True(() => workers.Log.Contains("written again from memory", StringComparison.Ordinal), "the workers to notice");
        await load.FlowsAsync();

        // Kafka's committed offsets are now ahead of everything that survives.
        await Eventually.True(
            () => cluster.Store.Database.Read(
                session => session.Number("SELECT COUNT(*) FROM partitions WHERE role = 'aggregator' AND reached > settled + 20")) > 0,
            "some readings to be in Redis alone");
        workers.Kill();
        servers.Redis.Wipe();
        await cluster.StartReadyAsync("aggregator,scorer");
        await load.AssertNothingWasLostOrDoubledAsync();
    }

    private static async Task OnQueueAsync(RabbitMqServer rabbitMq, Func<IChannel, Task> work)
    {
        await using var connection = await new ConnectionFactory { Uri = new Uri(rabbitMq.Address) }.CreateConnectionAsync(Cancel);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: Cancel);
        await work(channel);
    }
}
