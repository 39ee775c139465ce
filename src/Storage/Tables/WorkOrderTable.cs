using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Storage.Tables;

internal static class WorkOrderTable
{
    public static WorkOrderEntry? WorkOrderEntry(this Session session, string key) => session.First(
        "SELECT record, is_void FROM work_orders WHERE key = @p1",
        row => new WorkOrderEntry(row.OptionalString(0) is { } json ? Json.Read<WorkOrder>(json) : null, row.GetInt64(1) != 0), key);

    public static void PutWorkOrderEntry(this Session session, string key, WorkOrderEntry entry) => session.Execute(
        """
        INSERT INTO work_orders VALUES (@p1, @p2, @p3, @p4, @p5, @p6) ON CONFLICT (key) DO UPDATE
        SET asset = excluded.asset, component = excluded.component, time = excluded.time, record = excluded.record, is_void = excluded.is_void
        """,
        key, entry.Order?.Asset, entry.Order?.Component, entry.Order?.Time.UtcTicks, entry.Order is null ? null : Json.Write(entry.Order),
        entry.IsVoid ? 1L : 0L);

    /// <summary>Those in force, in time order.</summary>
    public static List<WorkOrder> WorkOrders(this Session session, string asset) =>
        session.Query("SELECT record FROM work_orders WHERE asset = @p1 AND is_void = 0 ORDER BY time, key",
            row => Json.Read<WorkOrder>(row.GetString(0)), asset);

    /// <summary>How many work orders in force name each component, whether or not the fleet file has it.</summary>
    public static Dictionary<string, long> WorkOrderCounts(this Session session) => session
        .Query("SELECT component, COUNT(*) FROM work_orders WHERE is_void = 0 GROUP BY component", row => (row.GetString(0), row.GetInt64(1)))
        .ToDictionary();
}
