using System.Globalization;
using Survival.Contracts;
using Survival.Core.Binary;

namespace Survival.Models.Lives;

/// <summary>All that the work orders say happened in one position at one time.</summary>
/// <param name="Ends">How a running life ends here; <see cref="LifeEnd.Running"/> for an inspection.</param>
/// <param name="NextKey">The key of the life that begins here, or null if none does.</param>
internal sealed record Mark(long Time, LifeEnd Ends, string? NextKey, double? Meter)
{
    // Where several work orders share a time, the first action in this list that one of them has decides how the life ends.
    private static readonly (MaintenanceAction Action, LifeEnd End)[] Precedence =
    [
        (MaintenanceAction.Failure, LifeEnd.Failed),
        (MaintenanceAction.FoundFailed, LifeEnd.FoundFailed),
        (MaintenanceAction.Planned, LifeEnd.Planned),
        (MaintenanceAction.Removed, LifeEnd.Removed),
        (MaintenanceAction.Install, LifeEnd.Planned),
        (MaintenanceAction.Inspected, LifeEnd.Running),
    ];

    public bool IsInspection => Ends == LifeEnd.Running;

    /// <summary>One position's work orders as marks, in time order.</summary>
    public static List<Mark> From(IEnumerable<WorkOrder> orders) =>
        [.. orders.GroupBy(order => order.Time.UtcTicks).OrderBy(group => group.Key).Select(group => Merge(group.Key, [.. group]))];

    public void Write(ByteWriter writer)
    {
        writer.WriteLong(Time);
        writer.WriteByte((byte)Ends);
        writer.WriteOptionalString(NextKey);
        writer.WriteOptionalDouble(Meter);
    }

    public static Mark Read(ref ByteReader reader) =>
        new(reader.ReadLong(), (LifeEnd)reader.ReadByte(), reader.ReadOptionalString(), reader.ReadOptionalDouble());

    private static Mark Merge(long time, WorkOrder[] orders)
    {
        var ranked = orders.OrderBy(Rank).ThenByDescending(order => order.Meter).ToArray();
        var ends = Precedence[Rank(ranked[0])].End;
        var begins = ends != LifeEnd.Running && (Has(MaintenanceAction.Install) || !Has(MaintenanceAction.Removed));

        // An id outlasts a correction of the time, so the life keeps its alert.
        var id = orders.Where(order => order.Action != MaintenanceAction.Inspected).Select(order => order.Id).Min(StringComparer.Ordinal);
        var key = id is null ? time.ToString(CultureInfo.InvariantCulture) : "#" + id;
        return new Mark(time, ends, begins ? key : null, ranked.Select(order => order.Meter).FirstOrDefault(meter => meter is not null));

        bool Has(MaintenanceAction action) => orders.Any(order => order.Action == action);
    }

    private static int Rank(WorkOrder order) => Array.FindIndex(Precedence, rule => rule.Action == order.Action);
}
