using Survival.Contracts;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Storage;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// Stores the records that are not readings. They go straight to PostgreSQL and through no topic keyed by asset: a void may name no asset,
/// and a correction may move a work order to another. The call to rescore is stored with them, so no crash can come between the two.
/// </summary>
internal static class RecordIntake
{
    public static Tally Keep(
        Session session, IReadOnlyList<AssetRecord> assets, IReadOnlyList<WorkOrder> orders, IEnumerable<Rejection> rejections,
        FleetSettings fleet, DateTimeOffset now, long? import = null)
    {
        var tally = new Tally();
        if (assets.Count + orders.Count > 0)
        {
            // Each record is weighed against what is stored under its key, so writers take turns.
            session.Lock("records");
            List<string> stale =
            [
                .. assets.SelectMany(record => RecordKeeping.Keep(session, record, tally)),
                .. orders.SelectMany(order => RecordKeeping.Keep(session, order, fleet, tally)),
            ];
            session.RequestScores(stale.Select(asset => (asset, Murmur2.Of(asset))), isRescore: true, import);
        }

        RecordKeeping.Keep(session, rejections, tally, now);
        return tally;
    }
}
