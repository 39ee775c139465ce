using System.Net.Security;
using System.Security.Authentication;
using MassTransit;
using Microsoft.Extensions.Logging;
using Survival.Contracts;

namespace Survival.Alerts.Bus;

/// <summary>
/// Publishes the Contracts messages through MassTransit. The bus is built here, not by AddMassTransit, which would report usage to its
/// vendor and tie the service's health to the broker's.
/// </summary>
internal sealed class BusSink(string name, IBusControl bus) : IAlertSink
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);
    private readonly Lock _gate = new();
    private Task? _started;

    public string Name => name;

    public int Window => 100;

    public RetrySchedule Retries => RetrySchedule.Broker;

    public static BusSink OnRabbitMq(RabbitMqSettings settings, ILoggerFactory logs)
    {
        LogContext.ConfigureCurrentLogContext(logs);
        return new BusSink("rabbitmq", MassTransit.Bus.Factory.CreateUsingRabbitMq(
            bus => bus.Host(settings.Host, settings.Port, settings.VirtualHost, "survival-alerts", host => Connect(host, settings))));
    }

    /// <summary>A bus for consumers inside this process. What they have not yet handled is lost with it.</summary>
    public static BusSink InMemory(Action<IReceiveEndpointConfigurator> consumers) =>
        new("memory", MassTransit.Bus.Factory.CreateUsingInMemory(bus => bus.ReceiveEndpoint("alerts", consumers)));

    public async Task SendAsync(AlertMessage message, CancellationToken cancellation)
    {
        await StartedAsync(cancellation);
        object body = message.Event.Type switch
        {
            ReplacementDue.EventType => new ReplacementDue(message.Alert),
            ReplacementUpcoming.EventType => new ReplacementUpcoming(message.Alert),
            ReplacementCleared.EventType => new ReplacementCleared(message.Alert),
            var type => throw new NotSupportedException($"The event type {type} comes from a later release. Upgrade survival."),
        };
        await bus.Publish(
            body,
            context =>
            {
                context.MessageId = Guid.Parse(message.Id);
                context.CorrelationId = Guid.Parse(message.Alert.Id);
                context.Headers.Set("survival-sequence", message.Event.Number);
            },
            cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (_started is null)
            return;
        using var patience = new CancellationTokenSource(StopTimeout);
        await bus.StopAsync(patience.Token).WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static void Connect(IRabbitMqHostConfigurator host, RabbitMqSettings settings)
    {
        host.Username(settings.User);
        host.Password(settings.Password);
        host.PublisherConfirmation = true;
        if (!settings.UsesTls)
            return;
        host.UseSsl(tls =>
        {
            tls.Protocol = SslProtocols.None;
            tls.ServerName = settings.Host;

            // MassTransit would otherwise accept a certificate that nobody vouches for.
            tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch);
        });
    }

    private Task StartedAsync(CancellationToken cancellation)
    {
        lock (_gate)
            return _started is null or { IsFaulted: true } or { IsCanceled: true } ? _started = bus.StartAsync(cancellation) : _started;
    }
}
