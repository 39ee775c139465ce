using Survival.Contracts;
using Survival.Core.Records;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Pipeline;

/// <summary>Stores the records that are not readings. Each gives the assets that must be rescored because of it; a repeat gives none.</summary>
internal static class RecordKeeping
{
    public static IReadOnlyList<string> Keep(Session session, AssetRecord record, Tally tally)
    {
        if (AssetRecords.Merge(session.AssetRecord(record.Asset), record) is not { } merged)
        {
            tally.Repeated++;
            return [];
        }

        session.PutAssetRecord(merged);
        tally.Accepted++;
        return [record.Asset];
    }

    /// <returns>Up to two assets, since a correction may move an order from one to another.</returns>
    public static IReadOnlyList<string> Keep(Session session, WorkOrder order, FleetSettings fleet, Tally tally)
    {
        var key = WorkOrderEntry.KeyOf(order);
        var before = session.WorkOrderEntry(key);
        var after = WorkOrderEntry.After(before, order);
        if (after == before)
        {
            tally.Repeated++;
            return [];
        }

        session.PutWorkOrderEntry(key, after);
        tally.Accepted++;
        if (Doubt(order, before, fleet) is { } doubt)
            tally.Warn(doubt);
        if (after.Order is not null)
            session.NoteAsset(after.Order.Asset);
        return [.. new[] { before?.Order?.Asset, after.Order?.Asset }.OfType<string>().Distinct()];
    }

    public static void Keep(Session session, IEnumerable<Rejection> rejections, Tally tally, DateTimeOffset now)
    {
        foreach (var rejection in rejections)
        {
            session.PutRejection(rejection, now);
            tally.Count(rejection);
        }
    }

    private static string? Doubt(WorkOrder order, WorkOrderEntry? before, FleetSettings fleet)
    {
        if (order.Action == MaintenanceAction.Void)
            return before is null ? $"No work order has the id '{order.Id}' yet. Its void is kept, and withdraws it when it comes." : null;
        if (before is { IsVoid: false, Order: { } replaced }
            && (replaced.Asset, replaced.Component, replaced.Position) != (order.Asset, order.Component, order.Position))
            return $"Work order '{order.Id}' names another part than before, and corrects the earlier record. If one job replaced several parts, "
                + "give each its own id.";
        if (!fleet.Components.TryGetValue(order.Component, out var component))
            return fleet.Components.Count == 0 ? null : $"The fleet file has no component '{order.Component}'. Its work orders are kept, "
                + "and count once it does.";
        if (component.Positions.Count == 0 || component.Positions.Contains(order.Position))
            return null;
        return order.Position is null
            ? $"Work orders for '{order.Component}' that name no position count for all of {string.Join(", ", component.Positions)}."
            : $"The fleet file lists no position '{order.Position}' for '{order.Component}'. It counts as a further position.";
    }
}
