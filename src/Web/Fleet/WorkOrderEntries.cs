using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Web.Fleet;

/// <summary>Work orders that a person enters. They go through the pipeline like any others.</summary>
internal sealed class WorkOrderEntries(Database database, IPipeline pipeline)
{
    public Task RecordAsync(WorkOrder order)
    {
        RequireFreeId(order);
        return SubmitAsync(order);
    }

    /// <param name="correction">Null to withdraw the order.</param>
    /// <param name="spareId">For an order that has no id and is given none.</param>
    public async Task CorrectAsync(WorkOrder original, WorkOrder? correction, string spareId)
    {
        var named = original with { Id = original.Id ?? correction?.Id ?? spareId };
        if (original.Id is null)
        {
            // Only an order with an id can be corrected, so a twin with one takes its place. Neither step changes any life, whichever is
            // the last to succeed.
            await RecordAsync(named);
            database.Write(session => session.PutWorkOrderEntry(WorkOrderEntry.KeyOf(original), new WorkOrderEntry(original, IsVoid: true)));
        }

        await SubmitAsync(correction ?? new WorkOrder("", "", default, MaintenanceAction.Void) { Id = named.Id });
    }

    /// <summary>To the pipeline a known id is a correction, and a slip of the finger would replace another job's record unseen.</summary>
    private void RequireFreeId(WorkOrder order)
    {
        // The same form sent twice differs at most in its "now".
        if (database.Read(session => session.WorkOrderEntry(WorkOrderEntry.KeyOf(order))) is { IsVoid: false, Order: { } taken }
            && (taken with { Time = order.Time } != order || (taken.Time - order.Time).Duration() > TimeSpan.FromMinutes(1)))
        {
            throw new InputException(
                $"Work order '{order.Id}' is already on record, for {taken.Component} on {taken.Asset}. Give another number, or correct that one.");
        }
    }

    // Not cancelled with the request: a person who closes the tab has still pressed the button.
    private async Task SubmitAsync(WorkOrder order)
    {
        var batch = RecordBatch.Of(workOrders: [order]);
        batch.Source = "dashboard";
        if (await pipeline.SubmitAsync(batch, CancellationToken.None) is { Rejected: > 0, Reasons: [var first, ..] })
            throw new InputException(first.Reason);
    }
}
