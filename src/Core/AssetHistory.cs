using Survival.Contracts;
using Survival.Core.Snapshots;

namespace Survival.Core;

/// <summary>All that is stored of one asset.</summary>
/// <param name="WorkOrders">Those in force, with corrections and voids applied, in any order.</param>
/// <param name="Snapshots">In period order.</param>
internal sealed record AssetHistory(AssetRecord Record, IReadOnlyList<WorkOrder> WorkOrders, IReadOnlyList<Snapshot> Snapshots)
{
    public string Asset => Record.Asset;

    /// <summary>The history as it stood at a time. A snapshot with any later reading is left out whole, because raw readings are not kept.</summary>
    public AssetHistory AsOf(DateTimeOffset time) => new(
        Record,
        [.. WorkOrders.Where(order => order.Time <= time)],
        [.. Snapshots.TakeWhile(snapshot => snapshot.LastTime <= time.UtcTicks)]);
}

/// <summary>A fleet's history, read one asset at a time so that it need not fit in memory.</summary>
/// <param name="Now">The time to which assets without telemetry have aged.</param>
/// <param name="Assets">In ordinal order.</param>
/// <param name="Load">Safe to call from several threads.</param>
internal sealed record FleetHistory(FleetSettings Settings, DateTimeOffset Now, IReadOnlyList<string> Assets, Func<string, AssetHistory> Load);
