using Npgsql;
using Polly;
using Polly.Retry;
using Survival.Contracts;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Messages;
using Survival.Pipeline.Cluster.Stages;
using Survival.Storage;

namespace Survival.Pipeline.Cluster.Front;

/// <summary>Stores all of a batch but its readings, for a request or an import.</summary>
internal static class Handover
{
    // Other writers of work orders wait for each transaction.
    private const int RecordsAtOnce = 500;

    // PostgreSQL breaks a deadlock by undoing one side whole, so that side is safe to do again.
    private static readonly ResiliencePipeline Deadlocks = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<PostgresException>(failure => failure.SqlState == PostgresErrorCodes.DeadlockDetected),
            Delay = TimeSpan.FromMilliseconds(50),
        })
        .Build();

    public static void Store(FleetStore store, RecordBatch batch, FleetSettings fleet, Tally tally, long? import = null)
    {
        var now = store.Clock.GetUtcNow();
        foreach (var assets in batch.Assets.Select(located => located.Record).Chunk(RecordsAtOnce))
            Write(session => RecordIntake.Keep(session, assets, [], [], fleet, now, import));
        foreach (var orders in batch.WorkOrders.Select(located => located.Record).Chunk(RecordsAtOnce))
            Write(session => RecordIntake.Keep(session, [], orders, [], fleet, now, import));
        foreach (var rejections in batch.Rejections.OrderBy(rejection => rejection.Line).Chunk(RecordsAtOnce))
            Write(session => RecordIntake.Keep(session, [], [], rejections, fleet, now, import));

        void Write(Func<Session, Tally> keep)
        {
            var part = Deadlocks.Execute(() => store.Database.Write(keep));
            PipelineMetrics.Count(part);
            ImportReport.Add([ImportReport.Of(part)], tally);
            foreach (var warning in part.Warnings)
                tally.Warn(warning);
        }
    }
}
