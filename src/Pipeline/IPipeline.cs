using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Pipeline;

/// <summary>Takes records through the stages: in this process, or by way of a cluster's topics.</summary>
internal interface IPipeline
{
    /// <summary>Takes one request's records, and completes once they are durable. The batch is not used after that.</summary>
    /// <exception cref="BusyException">The queue is full.</exception>
    Task<Tally> SubmitAsync(RecordBatch batch, CancellationToken cancel);

    /// <summary>
    /// Applies a stream of batches, closes the periods that they touched and scores their assets. Each batch is finished with before the next
    /// is asked for. Give assets and work orders before telemetry, so that a life which has ended is known to have.
    /// </summary>
    Tally Import(IEnumerable<RecordBatch> batches, ImportOptions options);

    /// <summary>Returns once every asset is scored under the stored fleet file and the serving models.</summary>
    void CatchUp(DateTimeOffset now, IProgress<WorkProgress>? progress = null);
}

internal sealed record ImportOptions
{
    /// <summary>Stored before any record.</summary>
    public FleetSettings? Fleet { get; init; }

    /// <summary>Counts what would happen, and stores nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>The time to score at. By default, the latest time in the data.</summary>
    public DateTimeOffset? AsOf { get; init; }

    /// <summary>Told of the scoring. The caller knows best how far the reading has come.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }
}

/// <summary>More is waiting than the service will hold. Nothing of the request was taken; it can be sent again shortly.</summary>
internal sealed class BusyException() : Exception("The service is taking records as fast as it can. Send this request again in a moment.");
