using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Storage;

namespace Survival.Alerts;

/// <summary>Keeps one sink's relay running. Each sink has its own, so a dead one delays no other.</summary>
internal sealed partial class RelayService(
    IAlertSink sink, Database database, TimeProvider time, DeliveryTelemetry telemetry, ILogger<RelayService> log)
    : BackgroundService
{
    private const int PollsARound = 20;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(3);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var owned = sink;
        using var abort = new CancellationTokenSource();
        using var draining = stoppingToken.Register(() => abort.CancelAfter(Drain));
        var relay = new OutboxRelay(sink, database, time, telemetry, log);
        LogStarted(log, sink.Name);
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                if (await relay.DeliverAsync(abort.Token) > 0)
                    continue;

                // Another process may raise the alerts, so the relay has to ask. A full round, which counts the backlog, comes less often.
                var polls = 0;
                do
                    await RestAsync(Poll, stoppingToken);
                while (++polls < PollsARound && !stoppingToken.IsCancellationRequested && !relay.HasWork());
            }
            catch (Exception failure)
            {
                LogStorageFailed(log, sink.Name, failure.Message);
                await RestAsync(RestAfterFailure, stoppingToken);
            }
        }
    }

    private static async Task RestAsync(TimeSpan length, CancellationToken stopping) =>
        await Task.Delay(length, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    [LoggerMessage(LogLevel.Information, "Sending alerts to {Sink}.")]
    private static partial void LogStarted(ILogger log, string sink);

    [LoggerMessage(LogLevel.Warning, "Alerts for {Sink} are waiting for the storage: {Error}")]
    private static partial void LogStorageFailed(ILogger log, string sink, string error);
}
