using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Survival.Pipeline.Embedded;

/// <summary>
/// Keeps a running service up with the time, and with what other processes store: a fleet file, a model, an import that was cut short.
/// </summary>
internal sealed partial class Sweeper(EmbeddedPipeline pipeline, ILogger<Sweeper> log) : BackgroundService
{
    // Real time, even where the fleet's clock is sped up.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var pause = Interval;
            try
            {
                await Task.Run(() => pipeline.Sweep(stoppingToken), stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                SweepFailed(failure);
                pause = AfterFailure;
            }

            await Task.Delay(pause, stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Error, "Closing periods and rescoring failed, and will be tried again.")]
    private partial void SweepFailed(Exception failure);
}
