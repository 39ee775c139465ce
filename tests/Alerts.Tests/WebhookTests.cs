using System.Diagnostics.Metrics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Survival.Contracts;
using Survival.Core;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Alerts.Tests;

public sealed class WebhookTests : IDisposable
{
    private static readonly byte[] Key = SHA256.HashData("current"u8);
    private static readonly string Secret = "whsec_" + Convert.ToBase64String(Key);
    private readonly SqliteDatabase _database = SqliteDatabase.Temporary();

    private Outbox Outbox => new(_database, TimeProvider.System);

    [Fact]
    public async Task A_post_is_the_documented_cloud_event_signed_with_each_secret()
    {
        var oldKey = SHA256.HashData("old"u8);
        await using var receiver = await Receiver.StartAsync();
        await using var host = await DeliveryHost.StartAsync(
            _database, $"Webhooks:CMMS:Url={receiver.Url}", $"Webhooks:CMMS:Secret={Secret} {Convert.ToBase64String(oldKey)}");
        var alert = Outbox.Raise("Télé 7");
        await Outbox.DeliveredAsync(alert, "webhook:cmms");

        var post = Assert.Single(receiver.Posts);
        var signed = Encoding.UTF8.GetBytes($"{post.Headers["webhook-id"]}.{post.Headers["webhook-timestamp"]}.{post.Body}");
        Assert.Equal(new[] { Key, oldKey }.Select(key => "v1," + Convert.ToBase64String(HMACSHA256.HashData(key, signed))),
            post.Headers["webhook-signature"].Split(' '));
        Assert.Equal(alert.Id, post.Headers["webhook-id"]);
        Assert.StartsWith("application/cloudevents+json", post.Headers["content-type"]);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Json.Write(alert)), JsonNode.Parse(post.Body)!["data"]));
        await AsyncApiDocument.AssertMatchesAsync("webhook", "payload", post.Body);
        await AsyncApiDocument.AssertMatchesAsync("webhook", "headers", Json.Write(post.Headers));
    }

    [Fact]
    public async Task Retries_survive_a_restart_with_the_same_id_and_body_and_no_secret_is_told()
    {
        var status = 503;
        await using var receiver = await Receiver.StartAsync(response => response.StatusCode = status);
        string[] settings = [$"Webhooks:a:Url={receiver.Url.Replace("//", "//me:hunter2@")}/token123", $"Webhooks:a:Secret={Secret}"];
        var alert = Outbox.Raise("T1");
        await using (var host = await DeliveryHost.StartAsync(_database, settings))
        {
            await Eventually.True(() => host.Log.Contains("answered 503"), "the failure to be logged");
            var told = host.Log + Json.Write(Outbox.DeliveriesOf(alert));
            Assert.All(new[] { "hunter2", "token123", Secret[6..20] }, secret => Assert.DoesNotContain(secret, told));
        }

        status = 204;
        await using (await DeliveryHost.StartAsync(_database, settings))
            await Outbox.DeliveredAsync(alert, "webhook:a");

        Assert.True(receiver.Posts.Count >= 2);
        Assert.Single(receiver.Posts.Select(post => (post.Headers["webhook-id"], post.Body)).Distinct());
        Assert.Equal("Basic " + Convert.ToBase64String("me:hunter2"u8), receiver.Posts.Last().Headers["authorization"]);
    }

    [Fact]
    public async Task A_sink_that_hangs_delays_no_other_and_shows_in_the_outbox_depth()
    {
        var release = new TaskCompletionSource();
        await using var hanging = await Receiver.StartSlowAsync(_ => release.Task);
        await using var healthy = await Receiver.StartAsync();
        await using var host = await DeliveryHost.StartAsync(
            _database, $"Webhooks:a:Url={hanging.Url}", $"Webhooks:a:Secret={Secret}", $"Webhooks:b:Url={healthy.Url}", $"Webhooks:b:Secret={Secret}",
            $"Webhooks:c:Url=http://127.0.0.1:{Loopback.FreePort()}", $"Webhooks:c:Secret={Secret}");

        var alerts = Enumerable.Range(1, 20).Select(number => Outbox.Raise($"T{number}")).ToList();
        foreach (var alert in alerts)
            await Outbox.DeliveredAsync(alert, "webhook:b");

        Assert.All(alerts, alert => Assert.Null(Outbox.DeliveriesOf(alert).Find(status => status.Sink == "webhook:a")?.LastError));
        await Eventually.True(
            () => Depths(host) is var depths && depths.GetValueOrDefault("webhook:c") == 20 && depths["webhook:b"] == 0, "the depths");
        release.SetResult();
    }

    [Theory]
    [InlineData(410, nameof(DeliveryState.Abandoned))]
    [InlineData(429, nameof(DeliveryState.Pending))]
    [InlineData(307, nameof(DeliveryState.Pending))]
    public async Task The_receivers_answer_decides_what_happens_next(int code, string state)
    {
        await using var receiver = await Receiver.StartAsync(response =>
            (response.StatusCode, response.Headers.RetryAfter, response.Headers.Location) = (code, "1800", "/elsewhere"));
        await using var host = await DeliveryHost.StartAsync(_database, $"Webhooks:a:Url={receiver.Url}", $"Webhooks:a:Secret={Secret}");
        var alert = Outbox.Raise("T1", AlertKind.ReplacementUpcoming);
        await Outbox.FailedAsync(alert, "webhook:a");

        var status = Assert.Single(Outbox.DeliveriesOf(alert));
        Assert.Equal(state, status.State.ToString());
        Assert.False(status.NextAttemptAt < status.LastAttemptAt!.Value.AddSeconds(1800));
        Assert.Equal("/", Assert.Single(receiver.Posts).Path);
    }

    public void Dispose() => _database.Dispose();

    private static Dictionary<string, double> Depths(DeliveryHost host)
    {
        var depths = new Dictionary<string, double>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == host.Services.GetRequiredService<DeliveryTelemetry>().Meter && instrument.Name == "survival.outbox.depth")
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<double>((_, depth, tags, _) => depths[(string)tags[0].Value!] = depth);
        listener.Start();
        listener.RecordObservableInstruments();
        return depths;
    }
}
