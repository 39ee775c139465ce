using System.Diagnostics;
using Survival.Core;
using Survival.Core.Records;
using Survival.HazardScorer;
using Survival.Storage;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Embedded;

/// <summary>The stages as calls in one process. Long work is cut into transactions, so that other writers get their turn.</summary>
internal sealed class EmbeddedPipeline(FleetStore store) : IPipeline, IDisposable
{
    private const int AssetsInMemory = 150_000;
    private const int StaleAtOnce = 64;

    // Each import transaction rewrites the open snapshot of every asset that it meets, so a short one would do little else.
    private static readonly TimeSpan ImportTurn = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ScoringTurn = TimeSpan.FromMilliseconds(120);

    private readonly Lazy<GroupCommit> _requests = new(() => new GroupCommit(store));

    public Task<Tally> SubmitAsync(RecordBatch batch, CancellationToken cancel) => _requests.Value.SubmitAsync(batch).WaitAsync(cancel);

    public Tally Import(IEnumerable<RecordBatch> batches, ImportOptions options)
    {
        var tally = new Tally();
        using var stream = batches.GetEnumerator();
        if (options.DryRun)
        {
            Rehearse(stream, options, tally);
            return tally;
        }

        if (options.Fleet is { } fleet)
            store.StoreFleet(fleet);
        try
        {
            // The first batch of each turn is read before the lock is taken.
            for (var more = true; more && stream.MoveNext();)
                more = store.Database.Write(session => Fold(session, store.Rules(session), stream, tally, ImportTurn));
        }
        finally
        {
            // What was stored before an unreadable part of a file is scored too.
            var now = options.AsOf ?? store.DataTime();
            Score(now, closeUpTo: long.MinValue, ageUpTo: long.MaxValue, options.Progress, tally, CancellationToken.None);
        }

        return tally;
    }

    public void CatchUp(DateTimeOffset now, IProgress<WorkProgress>? progress = null) =>
        Score(now, closeUpTo: long.MinValue, ageUpTo: now.UtcTicks, progress, new Tally(), CancellationToken.None);

    /// <summary>Does what time has brought due in a running service: closes periods, ages assets, and takes up new rules.</summary>
    public void Sweep(CancellationToken cancel = default)
    {
        var now = store.Clock.GetUtcNow();
        Score(now, closeUpTo: now.UtcTicks, ageUpTo: now.UtcTicks, progress: null, new Tally(), cancel);
    }

    public void Dispose()
    {
        if (_requests.IsValueCreated)
            _requests.Value.Dispose();
    }

    /// <summary>Folds the current batch and those after it, until the turn is over.</summary>
    /// <returns>Whether the stream may have more.</returns>
    private bool Fold(Session session, ScoringRules rules, IEnumerator<RecordBatch> stream, Tally tally, TimeSpan turn)
    {
        var (intake, began) = (new Intake(session, rules, store.Clock.GetUtcNow()), Stopwatch.GetTimestamp());
        bool isTurnOver;
        do
        {
            intake.Apply(stream.Current, tally);
            isTurnOver = Stopwatch.GetElapsedTime(began) > turn || intake.AssetCount > AssetsInMemory;
        }
        while (!isTurnOver && stream.MoveNext());

        intake.Finish(LatestPeriod.Closed).ForEach(session.PutAssetState);
        return isTurnOver;
    }

    /// <summary>An import in one transaction that is never committed.</summary>
    private void Rehearse(IEnumerator<RecordBatch> stream, ImportOptions options, Tally tally)
    {
        using var session = store.Database.Begin(Access.Write);
        if (options.Fleet is { } fleet)
            FleetStore.StoreFleet(session, fleet);

        // A store of its own, so that rules which will be undone are not remembered.
        var rules = new FleetStore(store.Database, store.Clock).Rules(session);
        for (var more = true; more && stream.MoveNext();)
            more = Fold(session, rules, stream, tally, TimeSpan.MaxValue);
        ScoreStale(session, rules, options.AsOf ?? session.LatestTime() ?? store.Clock.GetUtcNow(), tally, TimeSpan.MaxValue);
    }

    private void Score(DateTimeOffset now, long closeUpTo, long ageUpTo, IProgress<WorkProgress>? progress, Tally tally, CancellationToken cancel)
    {
        if (!store.Database.Read(session => session.HasScoringToDo(closeUpTo, ageUpTo)))
            return;
        var total = store.Database.Write(session =>
        {
            session.MarkOutdatedAssets(closeUpTo, ageUpTo);
            return session.StaleAssetCount();
        });

        // Assets that others make stale meanwhile are theirs to score.
        for (long done = 0, scored = 1; done < total && scored > 0; done += scored)
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Report(new WorkProgress($"Scoring {Words.Count(total, "asset")}", (double)done / total));
            scored = store.Database.Write(session => ScoreStale(session, store.Rules(session), now, tally, ScoringTurn));
        }
    }

    private static int ScoreStale(Session session, ScoringRules rules, DateTimeOffset now, Tally tally, TimeSpan turn)
    {
        var (pass, began, count) = (new ScoringPass(session, rules, now), Stopwatch.GetTimestamp(), 0);
        while (Stopwatch.GetElapsedTime(began) < turn && session.StaleAssets(StaleAtOnce) is { Count: > 0 } assets)
        {
            assets.ForEach(asset => pass.Add(session.AssetState(asset)!));
            pass.Finish();
            count += assets.Count;
        }

        pass.NewFindings.ForEach(found => tally.Count(found.Asset, found.Finding));
        return count;
    }
}
