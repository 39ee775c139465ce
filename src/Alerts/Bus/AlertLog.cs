using MassTransit;
using Microsoft.Extensions.Logging;
using Survival.Contracts;

namespace Survival.Alerts.Bus;

/// <summary>The in-memory bus's consumer: one log line for each event, for sites that page from their logs.</summary>
internal sealed partial class AlertLog(ILogger log)
{
    public void Subscribe(IReceiveEndpointConfigurator endpoint)
    {
        endpoint.ConcurrentMessageLimit = 1;
        endpoint.Handler<ReplacementDue>(context => Write(LogLevel.Warning, ReplacementDue.EventType, context.Message.Alert));
        endpoint.Handler<ReplacementUpcoming>(context => Write(LogLevel.Information, ReplacementUpcoming.EventType, context.Message.Alert));
        endpoint.Handler<ReplacementCleared>(context => Write(LogLevel.Information, ReplacementCleared.EventType, context.Message.Alert));
    }

    private Task Write(LogLevel level, string type, Alert alert)
    {
        LogAlert(log, level, type, alert.Asset, alert.Component, alert.Position ?? "-", alert.Id);
        return Task.CompletedTask;
    }

    [LoggerMessage(Message = "{Type}: asset {Asset}, component {Component}, position {Position}, alert {Alert}")]
    private static partial void LogAlert(ILogger log, LogLevel level, string type, string asset, string component, string position, string alert);
}
