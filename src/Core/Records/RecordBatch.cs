using Survival.Contracts;

namespace Survival.Core.Records;

/// <summary>A record with the line that it was read from.</summary>
internal readonly record struct Located<T>(T Record, long Line);

/// <summary>Checked records from one source, and those that failed their checks. This is what Ingest hands to the pipeline.</summary>
internal sealed class RecordBatch
{
    /// <summary>The file, route or topic partition, for messages.</summary>
    public string? Source { get; set; }

    public ReadingBatch Readings { get; } = new();

    /// <summary>A <c>void</c> needs only its id: its asset and component are then empty, and its time is the default.</summary>
    public List<Located<WorkOrder>> WorkOrders { get; } = [];

    public List<Located<AssetRecord>> Assets { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    public int Count => Readings.Count + WorkOrders.Count + Assets.Count + Rejections.Count;

    public static RecordBatch Of(
        IEnumerable<Reading>? readings = null, IEnumerable<WorkOrder>? workOrders = null, IEnumerable<AssetRecord>? assets = null)
    {
        var batch = new RecordBatch();
        foreach (var reading in readings ?? [])
            batch.Readings.Add(reading, batch.Readings.Count + 1);
        batch.WorkOrders.AddRange((workOrders ?? []).Select((order, index) => new Located<WorkOrder>(order, index + 1)));
        batch.Assets.AddRange((assets ?? []).Select((asset, index) => new Located<AssetRecord>(asset, index + 1)));
        return batch;
    }

    public void Clear()
    {
        Readings.Clear();
        WorkOrders.Clear();
        Assets.Clear();
        Rejections.Clear();
    }
}
