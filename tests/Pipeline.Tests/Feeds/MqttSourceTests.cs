using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using Survival.TestSupport.Services;

namespace Survival.Pipeline.Tests.Feeds;

public sealed class MqttSourceTests : IDisposable
{
    private readonly MosquittoServer _broker = new();
    private readonly FeedRig _rig = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _rig.Dispose();
        _broker.Dispose();
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task A_message_is_acknowledged_once_it_is_stored_and_not_before(string version)
    {
        var held = new TaskCompletionSource();
        _rig.BeforeStoring = _ => held.TrySetResult() ? Task.Delay(Timeout.Infinite, Cancel) : Task.CompletedTask;
        var first = await SubscribeAsync(1, $"Version={version}");
        await PublishAsync(VendorPages.Traccar("held"));
        await held.Task.WaitAsync(TimeSpan.FromMinutes(2), Cancel);
        await first.StopAsync(Cancel);
        await PublishAsync("not JSON", VendorPages.Traccar("while away"));
        Assert.Empty(_rig.Assets);

        // A message that is stored after them shows that their acknowledgements have been sent.
        var second = await SubscribeAsync(2, $"Version={version}");
        await Eventually.True(() => _rig.Assets is ["held", "while away"], "the broker to send them again");
        Assert.Equal("feed oem, topic fleet/van/position", Assert.Single(_rig.Fleet.Rejected).File);
        await PublishAsync(VendorPages.Traccar("x"));
        await Eventually.True(() => _rig.Assets.Count == 3, "a later message");
        await second.StopAsync(Cancel);

        var again = new List<string>();
        _rig.BeforeStoring = batch =>
        {
            again.AddRange(
                Enumerable.Range(0, batch.Readings.Count).Select(i => batch.Readings[i].Asset).Concat(batch.Rejections.Select(bad => bad.Reason)));
            return Task.CompletedTask;
        };
        var third = await SubscribeAsync(3, $"Version={version}");
        await PublishAsync(VendorPages.Traccar("y"));
        await Eventually.True(() => _rig.Assets.Count == 4, "the last message");
        await third.StopAsync(Cancel);
        Assert.Equal(["y"], again.Where(asset => asset != "x"));
    }

    [Fact]
    public async Task Nothing_is_lost_when_storage_fails_the_broker_restarts_and_another_replica_takes_over()
    {
        var devices = Enumerable.Range(1000, 300).Select(i => $"D{i}").ToList();
        var first = await SubscribeAsync(1);
        var standby = await SubscribeAsync(1);
        var failures = 2;
        _rig.BeforeStoring = _ => failures-- > 0 ? Task.FromException(new IOException("The disk is full.")) : Task.CompletedTask;
        await PublishAsync([.. devices[..100].Select(VendorPages.Traccar)]);
        await _rig.RunUntil(() => _rig.Assets.Count == 100, "storage to recover", secondsAStep: 1);
        Assert.DoesNotContain("same ClientId", _rig.Log);

        _broker.Stop();
        _broker.Start();
        await PublishAsync([.. devices[100..200].Select(VendorPages.Traccar)]);
        await _rig.RunUntil(() => _rig.Assets.Count == 200, "the reconnection", secondsAStep: 1);

        await first.StopAsync(Cancel);
        await PublishAsync([.. devices[200..].Select(VendorPages.Traccar)]);
        await _rig.RunUntil(() => _rig.Assets.Count == 300, "the standby", secondsAStep: 1);
        await standby.StopAsync(Cancel);
        Assert.Equal(devices, _rig.Assets);
    }

    private async Task<IHostedService> SubscribeAsync(int subscriptions, params string[] settings)
    {
        var source = _rig.Feed([$"Url={_broker.Address}", "Format=traccar", "Topics=fleet/+/position, other", .. settings]);
        await source.StartAsync(Cancel);
        await Eventually.True(() => _rig.Log.Split("Subscribed to").Length > subscriptions, "the subscription");
        return source;
    }

    private async Task PublishAsync(params string[] payloads)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", _broker.Port).Build(), Cancel);
        foreach (var payload in payloads)
            await client.PublishStringAsync("fleet/van/position", payload, MqttQualityOfServiceLevel.AtLeastOnce, cancellationToken: Cancel);
    }
}
