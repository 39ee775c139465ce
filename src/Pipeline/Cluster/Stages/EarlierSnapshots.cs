using Survival.Core.Snapshots;
using Survival.Pipeline.Cluster.Loop;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>Finds the stored snapshots that late readings revise. A message that replays months reads them in a few round trips.</summary>
internal sealed class EarlierSnapshots(Tenure tenure)
{
    private const int AtOnce = 256;

    private Dictionary<long, byte[]> _fetched = [];
    private (long First, long Last) _wanted;
    private (long First, long Last) _known;

    /// <summary>Forgets what was fetched, and notes the periods that the next readings, all of one asset, fall in.</summary>
    public void Expect(long firstPeriod, long lastPeriod)
    {
        _fetched.Clear();
        (_wanted, _known) = ((firstPeriod, lastPeriod), (0, -1));
    }

    public OpenSnapshot? Find(string asset, long period)
    {
        if (period < _known.First || period > _known.Last)
            Fetch(asset, (Math.Max(_wanted.First, period - AtOnce), Math.Min(_wanted.Last, period + AtOnce)));
        return _fetched.TryGetValue(period, out var bytes) ? OpenSnapshot.FromBytes(bytes) : null;
    }

    private void Fetch(string asset, (long First, long Last) periods)
    {
        _fetched = tenure.Read(session => session.SnapshotsBetween(asset, periods.First, periods.Last))
            .ToDictionary(stored => stored.Period, stored => stored.Bytes);
        _known = periods;
    }
}
