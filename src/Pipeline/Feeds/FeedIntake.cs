using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.Pipeline.Feeds;

/// <summary>One feed's way into the pipeline, and what it says of itself in logs and metrics.</summary>
internal sealed partial class FeedIntake(FeedSettings feed, FleetStore store, IPipeline pipeline, ILogger logger)
{
    private static readonly TimeSpan BusyPause = TimeSpan.FromMilliseconds(250);

    private static readonly Counter<long> Failures =
        PipelineMetrics.Meter.CreateCounter<long>(
            "survival.feed.failures", description: "Polls that failed and connections that were lost, by feed.");

    private static readonly Gauge<long> LastSuccess =
        PipelineMetrics.Meter.CreateGauge<long>("survival.feed.last_success", "s", "Unix time of a feed's last whole poll or stored message.");

    public FeedSettings Feed => feed;

    public FleetStore Store => store;

    public TimeProvider Clock => store.Clock;

    public FleetSettings Fleet => feed.Zoned(store.Rules().Fleet);

    private KeyValuePair<string, object?> Tag => new("feed", feed.Name);

    /// <summary>Returns once the records are durable. A feed can wait, so a full queue only slows it down.</summary>
    public async Task<Tally> StoreAsync(RecordBatch batch, CancellationToken cancel)
    {
        while (batch.Count > 0)
        {
            try
            {
                return await pipeline.SubmitAsync(batch, cancel);
            }
            catch (BusyException)
            {
                await Task.Delay(BusyPause, Clock, cancel);
            }
        }

        return new Tally();
    }

    public void Succeeded() => LastSuccess.Record(Clock.GetUtcNow().ToUnixTimeSeconds(), Tag);

    public void Failed(string reason, TimeSpan pause)
    {
        Failures.Add(1, Tag);
        LogFailure(logger, feed.Name, reason, Math.Ceiling(pause.TotalSeconds));
    }

    public void Tell(string text) => Log(logger, LogLevel.Information, feed.Name, text);

    public void Warn(string text) => Log(logger, LogLevel.Warning, feed.Name, text);

    [LoggerMessage(Message = "Feed {Feed}: {Text}")]
    private static partial void Log(ILogger logger, LogLevel level, string feed, string text);

    [LoggerMessage(Level = LogLevel.Error, Message = "Feed {Feed}: {Reason} Trying again in {Seconds} s.")]
    private static partial void LogFailure(ILogger logger, string feed, string reason, double seconds);
}
