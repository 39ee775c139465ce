using Survival.Core;
using Survival.Models;
using Survival.Models.Boosted;
using Survival.Models.Cox;
using Survival.Models.Remaining;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Refit.Judging;
using Survival.Refit.Policies;

namespace Survival.Refit.Racing;

/// <summary>
/// Cross-validates the models. The quick ones run every fold. The slow ones run a fifth of the folds at a time, and are dropped once they are
/// behind a simpler one. The budget is counted in folds and never in seconds, so the result is the same on any machine.
/// </summary>
internal sealed class Race
{
    private const int Laps = 5;
    private const int MostSetsKept = 5;

    // How much dearer than the best simpler model one may be after each lap. To become champion it would have to be clearly cheaper.
    private static readonly double[] Allowances = [0.02, 0, -0.005, -0.005];

    // On a lap with fewer failures than this, chance decides who is ahead.
    private const int FewestFailures = 8;

    private readonly Study _study;
    private readonly bool _isNamed;
    private readonly Action<string, double> _report;
    private readonly Dictionary<int, Lazy<TrainingSet>> _sets = [];
    private int _fitsDone;

    public Race(Study study, IReadOnlyList<ModelKind> kinds, bool isNamed, Action<string, double> report)
    {
        (_study, _isNamed, _report) = (study, isNamed, report);
        Entrants = [.. kinds.Select(kind => new Entrant(kind.Name, kind.Fit, study))];
        Outlook = new Entrant("remaining life", (set, options) => OutlookModel.Fit(set, study.Outlook, isServed: false, options), study);
        var isQuick = Entrants.ToLookup(entrant => isNamed || entrant.Name == CoxModel.Kind.Name || entrant.Name == BoostedModel.Kind.Name);

        foreach (var folds in Enumerable.Range(0, study.FoldCount).Chunk(MostSetsKept))
            Run([.. isQuick[true].Reverse(), Outlook], folds);
        var laps = Enumerable.Range(0, study.FoldCount).Chunk((study.FoldCount + Laps - 1) / Laps).ToArray();
        for (var lap = 0; lap < laps.Length && isQuick[false].Any(entrant => entrant.Dropped is null); lap++)
        {
            foreach (var folds in laps[lap].Chunk(MostSetsKept))
                Run([.. isQuick[false].Reverse()], folds);
            if (lap < laps.Length - 1)
                DropLosers([.. isQuick[false]], laps[lap][^1] + 1, Allowances[lap]);
        }

        _sets.Clear();
    }

    public IReadOnlyList<Entrant> Entrants { get; }

    /// <summary>The long look ahead, which all the models share for remaining life.</summary>
    public Entrant Outlook { get; }

    private void Run(Entrant[] entrants, int[] folds)
    {
        if (_sets.Count + folds.Count(fold => !_sets.ContainsKey(fold)) > MostSetsKept)
            _sets.Clear();
        foreach (var fold in folds)
            _sets.TryAdd(fold, new Lazy<TrainingSet>(() => _study.SetWithout(fold)));

        var jobs = entrants.Where(entrant => entrant.Dropped is null).SelectMany(entrant => folds.Select(fold => (entrant, fold))).ToList();
        Work.Map(jobs, job =>
        {
            var share = (double)Interlocked.Increment(ref _fitsDone) / ((Entrants.Count + 1) * _study.FoldCount);
            _report($"{job.entrant.Name}, fold {job.fold + 1} of {_study.FoldCount}", share);
            job.entrant.Run(job.fold, _sets[job.fold], _isNamed);
            return job;
        }, _study.Cancel);
    }

    private void DropLosers(Entrant[] slow, int foldsDone, double allowance)
    {
        int[] seen = [.. Enumerable.Range(0, _study.Lives.Count).Where(life => _study.FoldOf[life] < foldsDone)];
        var estimator = new CostEstimator([.. seen.Select(life => _study.Lives[life])], _study.Component, _study.ByAge.Population);
        var running = Entrants.Where(entrant => entrant.Dropped is null).ToList();
        var costs = Work.Map(running, entrant => new ThresholdSearch(estimator, PathsOf(entrant), estimator.Weights).CostRate, _study.Cancel);
        var quick = running.Except(slow).ToList();
        var signalsMatter = quick.Count == 0
            || quick.Exists(entrant => SignalEvidence.Of(entrant.Paths, _study.Options.Seed) >= SignalEvidence.Needed);
        var after = $"After {Words.Count(foldsDone, "fold")} of {_study.FoldCount}";
        for (var i = 0; i < running.Count; i++)
        {
            if (!slow.Contains(running[i]))
                continue;
            var leader = Enumerable.Range(0, i).OrderBy(other => costs[other]).FirstOrDefault(i);
            if (!signalsMatter && SignalEvidence.Of(PathsOf(running[i]), _study.Options.Seed) < SignalEvidence.Needed - 1)
                running[i].Drop($"{after} it had found no more in the signals than the simpler models.");
            else if (leader != i && estimator.Lives.Count(life => life.FinallyFailed) >= FewestFailures && costs[i] > (1 + allowance) * costs[leader])
                running[i].Drop($"{after} it {Behind(costs[i] / costs[leader])} {running[leader].Name}, which is simpler.");
        }

        LifePath[] PathsOf(Entrant entrant) => Array.ConvertAll(seen, life => entrant.Paths[life]);

        static string Behind(double ratio) => ratio > 1.001 ? $"cost {Words.Percent(ratio - 1)} more than" : "was level with";
    }
}
