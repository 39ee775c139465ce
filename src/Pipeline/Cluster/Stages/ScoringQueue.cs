using System.Diagnostics;
using Survival.HazardScorer;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>What scoring one asset came to.</summary>
/// <param name="Scored">Null where it failed.</param>
internal sealed record Scoring(ScorerAsset Asset, DateTimeOffset At, ScoredAsset? Scored, Exception? Failure = null)
{
    public ScoreRequest? Request { get; } = Asset.Request;

    /// <summary>Whether more has changed than the lives' figures.</summary>
    public bool IsUrgent => Request is not null || Scored is not { IsRescore: false, Alerts.Count: 0, Findings.Count: 0 };
}

/// <summary>
/// The assets that wait to be scored. Those that need nothing from PostgreSQL are all scored at each flush. The others get a turn of
/// limited length, the ones with news before the ones that only a new model concerns, so the topic is never left unread for long.
/// </summary>
internal sealed class ScoringQueue(Tenure storage)
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(150);
    private static readonly int AtOnce = 4 * Math.Min(Environment.ProcessorCount, 8);
    private static readonly ParallelOptions Threads = new() { MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, 8) };

    private readonly List<ScorerAsset> _changed = [];
    private Queue<ScorerAsset> _slow = [];
    private Queue<ScorerAsset> _outdated = [];

    public bool HasWork => _changed.Count + _slow.Count + _outdated.Count > 0;

    public void Add(ScorerAsset asset)
    {
        if (!asset.IsQueued)
            _changed.Add(asset);
        asset.IsQueued = true;
    }

    /// <summary>Replaces the assets that wait only because the rules have changed.</summary>
    public void Renew(IEnumerable<ScorerAsset> outdated)
    {
        _outdated = new Queue<ScorerAsset>(outdated);
        foreach (var asset in _outdated)
            asset.IsOutdated = true;
    }

    public void Forget(HeldPartition partition)
    {
        _changed.RemoveAll(asset => asset.Partition == partition);
        _slow = new Queue<ScorerAsset>(_slow.Where(asset => asset.Partition != partition));
        _outdated = new Queue<ScorerAsset>(_outdated.Where(asset => asset.Partition != partition));
    }

    /// <summary>Changes nothing in the assets that the result would: that is for the caller, once it has decided to keep it.</summary>
    public List<Scoring> Score(ScoringRules rules, DateTimeOffset now)
    {
        var results = new List<Scoring>(_changed.Count);
        var ready = _changed.FindAll(IsReady);
        _changed.ForEach(asset => asset.IsQueued = IsReady(asset));
        _changed.Clear();
        foreach (var (asset, result) in ready.Zip(Run(ready, now, (asset, at) => asset.NeedsNoStorage(rules) ? asset.Continue(rules, at) : null)))
        {
            if (result is null)
                _slow.Enqueue(asset);
            else
                results.Add(result);
        }

        // They count as queued until the end, so that none is taken twice.
        for (var began = Stopwatch.GetTimestamp(); _slow.Count + _outdated.Count > 0 && Stopwatch.GetElapsedTime(began) < Turn;)
            results.AddRange(Run(NextSlow(), now, (asset, at) => asset.ScoreFromStorage(rules, at, storage))!);
        results.ForEach(result => result.Asset.IsQueued = false);
        return results;
    }

    private static bool IsReady(ScorerAsset asset) => asset is { AwaitsRequest: false, Gate: not GateState.Waiting };

    private List<ScorerAsset> NextSlow()
    {
        var next = new List<ScorerAsset>();
        while (next.Count < AtOnce && _slow.TryDequeue(out var asset))
        {
            if (asset.IsQueued = IsReady(asset))
                next.Add(asset);
        }

        // Even a scorer that is never free of news takes up a new model in the end.
        for (var wanted = Math.Max(AtOnce, next.Count + 1); next.Count < wanted && _outdated.TryDequeue(out var asset);)
        {
            if (asset is not { IsOutdated: true, IsQueued: false } || !IsReady(asset))
                continue;
            asset.IsQueued = true;
            asset.NoteChange(SnapshotMessage.Everything);
            next.Add(asset);
        }

        return next;
    }

    private static Scoring?[] Run(List<ScorerAsset> assets, DateTimeOffset now, Func<ScorerAsset, DateTimeOffset, ScoredAsset?> score)
    {
        var results = new Scoring?[assets.Count];
        Parallel.For(0, assets.Count, Threads, i =>
        {
            var at = assets[i].TimeToScoreAt(now);
            try
            {
                results[i] = score(assets[i], at) is { } scored ? new Scoring(assets[i], at, scored) : null;
            }
            catch (Exception failure) when (failure is not (OutOfMemoryException or OperationCanceledException))
            {
                results[i] = new Scoring(assets[i], at, Scored: null, failure);
            }
        });
        return results;
    }
}
