using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.Simulator;

/// <summary>Records in the order in which they arrive.</summary>
internal sealed class SimulatedRecords
{
    public List<AssetRecord> Assets { get; } = [];

    public List<Reading> Readings { get; } = [];

    public List<WorkOrder> WorkOrders { get; } = [];

    public void Add(SimulatedRecords later)
    {
        Assets.AddRange(later.Assets);
        Readings.AddRange(later.Readings);
        WorkOrders.AddRange(later.WorkOrders);
    }

    public RecordBatch ToBatch() => RecordBatch.Of(Readings, WorkOrders, Assets);
}
