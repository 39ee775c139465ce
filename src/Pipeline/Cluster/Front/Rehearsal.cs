using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.HazardScorer;
using Survival.Pipeline.Embedded;
using Survival.SnapshotAggregator;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Front;

/// <summary>
/// A dry run of an import. What it touches is copied to temporary embedded storage and imported there, so the cluster is only read.
/// </summary>
internal sealed class Rehearsal(Database cluster, Session scratch)
{
    private readonly HashSet<string> _assets = [];
    private readonly HashSet<string> _orders = [];

    public static Tally Run(FleetStore store, IEnumerable<RecordBatch> batches, ImportOptions options)
    {
        if (options.Fleet is { } given)
        {
            using var undone = store.Database.Begin(Access.Write);
            FleetStore.StoreFleet(undone, given);
        }

        using var database = SqliteDatabase.Temporary();
        using var scratch = database.Begin(Access.Write);
        var serving = store.Rules();
        var rules = options.Fleet is null ? serving : new ScoringRules(serving.Revision, options.Fleet, serving.Models);
        var (copies, intake, tally) = (new Rehearsal(store.Database, scratch), new Intake(scratch, rules, store.Clock.GetUtcNow()), new Tally());
        foreach (var batch in batches)
        {
            copies.CopyFor(batch);
            intake.Apply(batch, tally);
        }

        var changed = intake.Finish(LatestPeriod.Closed);
        var pass = new ScoringPass(scratch, rules, options.AsOf ?? scratch.LatestTime() ?? store.DataTime());
        changed.ForEach(pass.Add);
        pass.Finish();
        pass.NewFindings.ForEach(found => tally.Count(found.Asset, found.Finding));
        return tally;
    }

    private void CopyFor(RecordBatch batch)
    {
        for (var i = 0; i < batch.Readings.Count; i++)
            CopyAsset(batch.Readings[i].Asset);
        batch.Assets.ForEach(located => CopyAsset(located.Record.Asset));
        foreach (var (order, _) in batch.WorkOrders)
        {
            CopyAsset(order.Asset);
            var key = WorkOrderEntry.KeyOf(order);
            if (!_orders.Add(key) || cluster.Read(session => session.WorkOrderEntry(key)) is not { } entry)
                continue;
            scratch.PutWorkOrderEntry(key, entry);
            CopyAsset(entry.Order?.Asset ?? "");
        }
    }

    private void CopyAsset(string asset)
    {
        if (!_assets.Add(asset))
            return;
        using var source = cluster.Begin(Access.Read);
        if (source.AssetRecord(asset) is { } record)
            scratch.PutAssetRecord(record);
        foreach (var order in source.WorkOrders(asset).Where(order => _orders.Add(WorkOrderEntry.KeyOf(order))))
            scratch.PutWorkOrderEntry(WorkOrderEntry.KeyOf(order), new WorkOrderEntry(order, IsVoid: false));
        scratch.AddFindings(asset, source.Findings(asset).Select(stored => stored.Finding));
        source.SnapshotsBetween(asset, long.MinValue, long.MaxValue)
            .ForEach(stored => scratch.PutSnapshot(asset, stored.Period, stored.Revision, stored.Bytes));

        var state = new ByteWriter();
        AssetAggregate.Rebuild(asset, scratch.Snapshots(asset), scratch.ReopenSnapshot).WriteState(state);
        scratch.PutAssetState(new AssetState(asset) { Aggregator = state.ToArray() });
    }
}
