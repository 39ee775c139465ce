using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.HazardScorer;
using Survival.SnapshotAggregator;
using Survival.Storage;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Embedded;

/// <summary>
/// Folds batches into storage within one transaction, and notes which assets need scoring. Nothing is cached from one transaction to the
/// next, so other processes may write in between.
/// </summary>
internal sealed class Intake
{
    private readonly Session _session;
    private readonly ScoringRules _rules;
    private readonly SignalRules _signalRules;
    private readonly DateTimeOffset _now;
    private readonly Dictionary<string, Touched> _assets = [];
    private readonly List<Touched> _inBatch = [];
    private readonly List<Rejection> _rejections = [];
    private readonly ByteWriter _writer = new();
    private readonly Func<string, AssetAggregate> _aggregateOf;
    private readonly Func<string, long, OpenSnapshot?> _reopen;

    /// <param name="now">The wall clock.</param>
    public Intake(Session session, ScoringRules rules, DateTimeOffset now)
    {
        (_session, _rules, _signalRules, _now) = (session, rules, new SignalRules(rules.Fleet), now);
        (_aggregateOf, _reopen) = (AggregateOf, session.ReopenSnapshot);
    }

    public int AssetCount => _assets.Count;

    public void Apply(RecordBatch batch, Tally tally)
    {
        foreach (var (record, _) in batch.Assets)
            MarkForRescore(RecordKeeping.Keep(_session, record, tally));
        foreach (var (order, _) in batch.WorkOrders)
            MarkForRescore(RecordKeeping.Keep(_session, order, _rules.Fleet, tally));

        _rejections.AddRange(batch.Rejections);
        Aggregator.Fold(batch, _signalRules, _aggregateOf, tally, _rejections);
        RecordKeeping.Keep(_session, _rejections.OrderBy(rejection => rejection.Line), tally, _now);
        _rejections.Clear();

        // Only one snapshot an asset stays in memory, however long the stream.
        foreach (var touched in _inBatch)
        {
            touched.IsInBatch = false;
            if (touched.Aggregate!.HoldsSeveral)
                Store(touched, touched.Aggregate.TakeOthers());
        }

        _inBatch.Clear();
    }

    /// <summary>Stores the remaining snapshots.</summary>
    /// <param name="latest">Whether the latest periods that got readings close at once, as in an import.</param>
    /// <returns>The states that have changed, marked stale. The caller scores or stores them.</returns>
    public List<AssetState> Finish(LatestPeriod latest)
    {
        var (changed, lastReading, period) = (new List<AssetState>(), 0L, _rules.Fleet.Period);
        foreach (var touched in _assets.Values)
        {
            if (touched.Aggregate is { } aggregate)
                Store(touched, aggregate.TakeChanged());
            if (touched.LastChangedPeriod is { } lastChanged)
            {
                _writer.Clear();
                touched.Aggregate!.WriteState(_writer);
                touched.State.Aggregator = _writer.ToArray();
                lastReading = Math.Max(lastReading, touched.Aggregate.LastReading);

                // A late reading for an earlier period neither opens the latest one again nor closes it.
                if (lastChanged == Ticks.PeriodOf(touched.Aggregate.LastReading, period))
                    touched.State.ClosesAt = latest == LatestPeriod.Closed ? null : PeriodClosing.ClosesAt(lastChanged, period, _now);
            }

            if (touched.State.StaleFrom is null)
                continue;
            if (touched.IsNew)
                _session.NoteAsset(touched.State.Asset);
            changed.Add(touched.State);
        }

        _session.NoteReadingAt(lastReading);
        return changed;
    }

    private void Store(Touched touched, List<OpenSnapshot> snapshots)
    {
        foreach (var snapshot in snapshots)
        {
            _writer.Clear();
            snapshot.Write(_writer);
            _session.PutSnapshot(touched.State.Asset, snapshot.Period, snapshot.Revision, _writer.ToArray());
            touched.State.MarkStale(snapshot.Period);
            touched.LastChangedPeriod = Math.Max(touched.LastChangedPeriod ?? long.MinValue, snapshot.Period);
        }
    }

    private void MarkForRescore(IReadOnlyList<string> assets)
    {
        foreach (var asset in assets)
            Touch(asset).State.MarkStale(AssetState.Everything);
    }

    private AssetAggregate AggregateOf(string asset)
    {
        var touched = Touch(asset);
        if (!touched.IsInBatch)
            _inBatch.Add(touched);
        touched.IsInBatch = true;
        return touched.Aggregate ??= new AssetAggregate(asset, touched.State.Aggregator, _reopen);
    }

    private Touched Touch(string asset)
    {
        if (_assets.TryGetValue(asset, out var touched))
            return touched;
        var stored = _session.AssetState(asset);
        return _assets[asset] = new Touched(stored ?? new AssetState(asset), isNew: stored is null);
    }

    private sealed class Touched(AssetState state, bool isNew)
    {
        public AssetState State { get; } = state;

        public bool IsNew { get; } = isNew;

        public AssetAggregate? Aggregate { get; set; }

        public long? LastChangedPeriod { get; set; }

        public bool IsInBatch { get; set; }
    }
}
