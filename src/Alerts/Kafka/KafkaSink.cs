using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;

namespace Survival.Alerts.Kafka;

/// <summary>Structured CloudEvents on a topic, keyed by asset.</summary>
internal sealed partial class KafkaSink : IAlertSink
{
    private static readonly TimeSpan AdminTimeout = TimeSpan.FromSeconds(3);
    private readonly KafkaSinkSettings _settings;
    private readonly ILogger _log;
    private readonly Lock _gate = new();
    private IProducer<string, byte[]> _producer;
    private Task<bool>? _topicChecked;
    private volatile bool _isBroken;

    public KafkaSink(KafkaSinkSettings settings, ILogger log)
    {
        (_settings, _log) = (settings, log);
        _producer = Connect();
    }

    public string Name => "kafka";

    public int Window => 500;

    public RetrySchedule Retries => RetrySchedule.Broker;

    public Task SendAsync(AlertMessage message, CancellationToken cancellation)
    {
        var headers = new Headers { { "content-type", Encoding.UTF8.GetBytes(AlertMessage.ContentType) } };
        if (Activity.Current?.Id is { } trace)
            headers.Add("traceparent", Encoding.UTF8.GetBytes(trace));
        var record = new Message<string, byte[]> { Key = message.Alert.Asset, Value = message.ToCloudEvent(), Headers = headers };

        lock (_gate)
        {
            // After a fatal error, an idempotent producer refuses every message.
            if (_isBroken)
            {
                var broken = _producer;
                (_producer, _isBroken) = (Connect(), false);
                broken.Dispose();
            }

            if (_topicChecked is null or { IsCompleted: true, Result: false })
                _topicChecked = Task.Run(CreateMissingTopicAsync, CancellationToken.None);
            return _producer.ProduceAsync(_settings.Topic, record, cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (_topicChecked ?? Task.CompletedTask);
        _producer.Dispose();
    }

    private IProducer<string, byte[]> Connect() => _settings.Connect(producer => producer
        .SetLogHandler((_, entry) => LogClient(_log, entry.Level <= SyslogLevel.Error ? LogLevel.Warning : LogLevel.Debug, entry.Message))
        .SetErrorHandler((_, error) =>
        {
            _isBroken |= error.IsFatal;
            LogClient(_log, error.Code == ErrorCode.Local_AllBrokersDown ? LogLevel.Debug : LogLevel.Warning, error.Reason);
        }));

    /// <returns>Whether the topic exists.</returns>
    private async Task<bool> CreateMissingTopicAsync()
    {
        try
        {
            using var admin = new DependentAdminClientBuilder(_producer.Handle).Build();
            if (admin.GetMetadata(_settings.Topic, AdminTimeout).Topics is [{ Error.Code: ErrorCode.UnknownTopicOrPart }])
                await admin.CreateTopicsAsync(
                    [new TopicSpecification { Name = _settings.Topic }], new CreateTopicsOptions { RequestTimeout = AdminTimeout });
            return true;
        }
        catch (Exception failure) when (failure is KafkaException or ObjectDisposedException)
        {
            // Many clusters let only their operators create topics. The send itself will say if this one is still missing.
            LogClient(_log, LogLevel.Debug, failure.Message);
            return false;
        }
    }

    [LoggerMessage(Message = "Kafka: {Message}")]
    private static partial void LogClient(ILogger log, LogLevel level, string message);
}
