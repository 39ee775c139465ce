using System.Buffers;
using System.Security.Authentication;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using Survival.Core;
using Survival.Ingest.Feeds;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Mqtt;

/// <summary>
/// Takes records from an MQTT broker, and acknowledges a message only once it is durable, as a record or as a rejection. After any failure
/// it reconnects, and the broker sends again what was not acknowledged.
/// </summary>
internal sealed class MqttSource(MqttSettings settings, FeedIntake intake) : BackgroundService
{
    private const int MostRecordsInBatch = 20_000;
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StandbyPause = TimeSpan.FromSeconds(2);

    private readonly MessageDecoder _decoder = new(intake.Feed.Format, settings.Kind) { Mapping = intake.Feed.Mapping };
    private TimeSpan _pause = FirstPause;

    private string Broker => Reply.Show(intake.Feed.Url).TrimEnd('/');

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var pause = StandbyPause;
            try
            {
                // Two replicas with one client id would throw each other off the broker.
                using var alone = intake.Store.Database.TryLock(intake.Feed.Key);
                if (alone is not null)
                    await ListenAsync(stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                (pause, _pause) = (_pause, 2 * _pause < LongestPause ? 2 * _pause : LongestPause);
                intake.Failed(Explain(failure), pause);
            }

            await Task.Delay(pause, intake.Clock, stoppingToken);
        }
    }

    private string Explain(Exception failure) => failure.GetBaseException() switch
    {
        FeedException known => known.Message,
        AuthenticationException => $"The certificate of {Broker} is not trusted, or is for another name. For a private authority, set CaFile.",
        var cause => $"{Broker}: {cause.Message.TrimEnd('.')}.",
    };

    /// <summary>
    /// Each connection has its own client and queue, so that no acknowledgement can reach a later connection and stand for another
    /// message.
    /// </summary>
    private async Task ListenAsync(CancellationToken cancel)
    {
        var queue = Channel.CreateBounded<Message>(2 * MqttSettings.MostInFlight);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += async delivery =>
        {
            delivery.AutoAcknowledge = false;
            var payload = delivery.ApplicationMessage.Payload;
            var message = new Message(delivery, payload.Slice(0, Math.Min(payload.Length, Limits.RequestBytes + 1)).ToArray());
            while (!queue.Writer.TryWrite(message) && await queue.Writer.WaitToWriteAsync(CancellationToken.None))
                continue;
        };
        client.DisconnectedAsync += _ => Task.FromResult(queue.Writer.TryComplete());
        try
        {
            await ConnectAsync(client, cancel);
            while (await queue.Reader.WaitToReadAsync(cancel) && client.IsConnected)
                await StoreAsync(queue.Reader, cancel);
            throw new FeedException($"{Broker} closed the connection. If this repeats, check that no other client has the same ClientId.");
        }
        finally
        {
            queue.Writer.TryComplete();
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken cancel)
    {
        if ((await client.ConnectAsync(settings.Client, cancel)).ResultCode is not MqttClientConnectResultCode.Success and var code)
            throw new FeedException($"{Broker} refused the connection ({code}). Check the credentials and Version.");
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var topic in settings.Topics)
            subscription.WithTopicFilter(topic, MqttQualityOfServiceLevel.AtLeastOnce);
        foreach (var granted in (await client.SubscribeAsync(subscription.Build(), cancel)).Items)
        {
            if (granted.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
                throw new FeedException($"{Broker} refused the topic {granted.TopicFilter.Topic} ({granted.ResultCode}).");
            if (granted.ResultCode == MqttClientSubscribeResultCode.GrantedQoS0)
                intake.Warn($"The broker grants only QoS 0 for {granted.TopicFilter.Topic}, so messages can be lost.");
        }

        intake.Tell($"Subscribed to {string.Join(", ", settings.Topics)} at {Broker}.");
    }

    private async Task StoreAsync(ChannelReader<Message> queue, CancellationToken cancel)
    {
        var (batch, taken, now) = (intake.Feed.NewBatch(), new List<MqttApplicationMessageReceivedEventArgs>(), intake.Clock.GetUtcNow());
        _decoder.Fleet = intake.Fleet;
        while (batch.Count < MostRecordsInBatch && queue.TryRead(out var message))
        {
            var before = batch.Rejections.Count;
            _decoder.Read(message.Payload, line: 1, now, batch);
            for (var i = before; i < batch.Rejections.Count; i++)
                batch.Rejections[i] =
                    batch.Rejections[i] with { File = $"{batch.Source}, topic {message.Delivery.ApplicationMessage.Topic}", Line = null };
            taken.Add(message.Delivery);
        }

        await intake.StoreAsync(batch, cancel);
        foreach (var delivery in taken)
            await delivery.AcknowledgeAsync(cancel);
        intake.Succeeded();
        _pause = FirstPause;
    }

    private sealed record Message(MqttApplicationMessageReceivedEventArgs Delivery, byte[] Payload);
}
