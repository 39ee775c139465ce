using Survival.Core.Records;
using Survival.HazardScorer;
using Survival.Storage;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Embedded;

/// <summary>Scores stale assets within one transaction. Storage is read and written on the caller's thread; the scoring uses every core.</summary>
internal sealed class ScoringPass(Session session, ScoringRules rules, DateTimeOffset now)
{
    // Bounds what is in memory at once.
    private const int SnapshotsAtOnce = 10_000;
    private const int AssetsAtOnce = 512;

    private static readonly TimeSpan CalendarStep = TimeSpan.FromHours(1);

    private readonly List<Work> _waiting = [];
    private int _snapshotsWaiting;

    public List<(string Asset, Finding Finding)> NewFindings { get; } = [];

    public void Add(AssetState state)
    {
        var latest = state.ClosesAt is null ? LatestPeriod.Closed : LatestPeriod.Open;
        if (state.StaleFrom == AssetState.Everything || state.Scorer.Length == 0)
        {
            var (history, alerts) = (session.History(state.Asset), session.AlertMemos(state.Asset));
            Wait(new Work(state, () => Scorer.Rescore(rules, history, alerts, latest, now)), history.Snapshots.Count);
        }
        else
        {
            var changed = session.Snapshots(state.Asset, state.StaleFrom ?? long.MaxValue);
            Wait(new Work(state, () => Scorer.Continue(rules, state.Asset, state.Scorer, changed, latest, now)), changed.Count);
        }
    }

    public void Finish()
    {
        while (_waiting.Count > 0)
            ScoreWaiting();
    }

    private void Wait(Work work, int snapshots)
    {
        _waiting.Add(work);
        _snapshotsWaiting += snapshots;
        if (_snapshotsWaiting >= SnapshotsAtOnce || _waiting.Count >= AssetsAtOnce)
            ScoreWaiting();
    }

    private void ScoreWaiting()
    {
        Work[] group = [.. _waiting];
        _waiting.Clear();
        _snapshotsWaiting = 0;
        Parallel.ForEach(group, work => work.Run());
        foreach (var work in group)
            Keep(work);
    }

    private void Keep(Work work)
    {
        var state = work.State;
        if (work.Failure is { } failure)
        {
            session.PutRejection(ScoreKeeping.Failure(state.Asset, failure), now);
            state.Scorer = [];
        }
        else if (work.Scored is { } scored)
        {
            var (findings, events) = ScoreKeeping.Keep(session, scored, now);
            NewFindings.AddRange(findings.Select(finding => (state.Asset, finding)));
            events.ForEach(PipelineMetrics.Count);
            (state.Scorer, state.AgesAt) = (scored.State, scored.AgesByCalendar ? (now + CalendarStep).UtcTicks : null);
        }
        else
        {
            state.MarkStale(AssetState.Everything);
            Add(state);
            return;
        }

        state.StaleFrom = null;
        session.PutAssetState(state);
    }

    private sealed class Work(AssetState state, Func<ScoredAsset?> score)
    {
        public AssetState State { get; } = state;

        /// <summary>Null, without a failure, where the asset must be rescored.</summary>
        public ScoredAsset? Scored { get; private set; }

        public Exception? Failure { get; private set; }

        public void Run()
        {
            try
            {
                Scored = score();
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Failure = failure;
            }
        }
    }
}
