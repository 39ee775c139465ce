using Survival.Contracts;

namespace Survival.Core.Records;

/// <summary>What is on record under one work order's key, and the rule by which a later record changes it.</summary>
/// <param name="Order">Null while only a void has been seen.</param>
internal sealed record WorkOrderEntry(WorkOrder? Order, bool IsVoid)
{
    /// <summary>Its id, which is unique across the fleet. Without one, what it says identifies it, so that a repeat is known.</summary>
    public static string KeyOf(WorkOrder order) => order.Id is { } id
        ? "#" + id
        : StableId.Of(order.Asset, order.Component, order.Position, FormattableString.Invariant($"{order.Time.UtcTicks}"), Words.Of(order.Action));

    /// <summary>
    /// The entry after a record. A void holds against the order that it withdrew, whichever came first and however often that is
    /// repeated; an order that differs from it is a correction, and stands.
    /// </summary>
    public static WorkOrderEntry After(WorkOrderEntry? entry, WorkOrder record)
    {
        if (record.Action == MaintenanceAction.Void)
            return new WorkOrderEntry(entry?.Order, IsVoid: true);

        // Without an id, a copy that lacks the meter contradicts nothing.
        if (record is { Id: null, Meter: null } && entry is not null)
            return entry;
        return new WorkOrderEntry(record, IsVoid: entry is { IsVoid: true } && (entry.Order is null || entry.Order == record));
    }
}
