using Survival.Core;
using Survival.Refit.Costs;
using Survival.Refit.Judging;
using Survival.Refit.Racing;

namespace Survival.Refit.Results;

/// <summary>Sets the verdicts side by side and names the champion.</summary>
internal sealed class Scoreboard
{
    private const int Resamples = 400;
    private const int MostPaths = 5_000;
    private const int PathPoints = 40;

    private readonly Study _study;

    /// <param name="verdicts">Simplest first, from <c>age</c> on.</param>
    /// <param name="isNamed">Whether the user asked for the last of them.</param>
    public Scoreboard(Study study, IReadOnlyList<Verdict> verdicts, bool isNamed, Backtest counts, int obeyed)
    {
        _study = study;
        var estimator = study.Estimator;
        var bootstrap = new Bootstrap(estimator, [.. verdicts.Select(verdict => verdict.Replay)], estimator.Weights, Resamples, study.Options.Seed);
        var champion = isNamed ? verdicts.Count - 1 : Judging.Champion.Choose(verdicts, estimator, estimator.Weights, bootstrap);
        Champion = verdicts[champion];

        var perfect = study.Component.Costs.PlannedTotal / estimator.RunToFailure.MeanRuntime;
        var byAge = estimator.Estimate(verdicts[0].Replay).CostRate;
        ModelResult[] results =
            [.. verdicts.Select((verdict, i) => ResultOf(verdict, estimator.Estimate(verdict.Replay), bootstrap.Limits(i), byAge, perfect))];
        var chosen = isNamed || verdicts.Count == 1 ? results[champion].CostRate : Judging.Champion.ChosenCostRate(study, verdicts);
        var backtest = counts with
        {
            Champion = Champion.Model,
            PerfectCostRate = perfect,
            RunToFailureCostRate = estimator.RunToFailure.CostRate,
            Models = results,
            ChosenCostRate = chosen,
            SavedPerYear = champion == 0 ? 0 : (byAge - Math.Max(chosen, results[champion].CostRate)) * study.Source.UsePerYear,
            Notes = [.. Advice.Notes(study, results[champion], obeyed)],
            Folds = study.FoldCount,
            MeasuredLives = study.Lives.Count,
        };
        Backtest = backtest with { Advice = Advice.For(study, backtest, results[champion]) };
    }

    public Verdict Champion { get; }

    public Backtest Backtest { get; }

    public VitalSignPath[] Paths() =>
        [.. Enumerable.Range(0, _study.Lives.Count).Where(life => life % (1 + (_study.Lives.Count / MostPaths)) == 0).Select(PathOf)];

    private static ModelResult ResultOf(Verdict verdict, CostEstimate cost, (double Low, double High) limits, double byAge, double perfect) => new(
        verdict.Model, cost.CostRate, Math.Min(limits.Low, cost.CostRate), Math.Max(limits.High, cost.CostRate), 1 - (cost.CostRate / byAge),
        cost.FailureShare, cost.MeanRuntime, verdict.Concordance, verdict.IntegratedBrier)
    {
        Excess = (cost.CostRate / perfect) - 1,
        Extrapolated = cost.TailShare > 0.1,
        Policy = verdict.Policy,
        CostCurves = verdict.Curves,
        Calibration = verdict.Calibration,
        PaperEstimate = verdict.PaperEstimate,
    };

    private VitalSignPath PathOf(int index)
    {
        var (life, population) = (_study.Lives[index], _study.ByAge.Population);
        (double Age, double Hazard)[] points;
        if (Champion.Findings?.Paths[index] is { LogRates.Length: > 0 and var count } path)
        {
            // The points crowd towards the end, where a path bends.
            var periods = Enumerable.Range(0, PathPoints).Select(i => (int)((count - 1) * (1 - Math.Pow(1 - (i / (PathPoints - 1.0)), 2))))
                .Distinct();
            points =
            [
                (life.EntryAge, population.CumulativeHazard(life.EntryAge)),
                    .. periods.Select(period => (life.Ages[period], (double)path.Hazards[period])),
                (life.EndAge, Math.Max(path.FinalHazard, path.Hazards[^1])),
            ];
        }
        else
        {
            points = [.. Enumerable.Range(0, PathPoints).Select(i => double.Lerp(life.EntryAge, life.EndAge, i / (PathPoints - 1.0)))
                .Select(age => (age, population.CumulativeHazard(age)))];
        }

        return new VitalSignPath(
            life.Life.Asset, life.Life.Position, Words.Of(life.Life.End), Array.ConvertAll(points, point => point.Age),
                Array.ConvertAll(points, point => point.Hazard),
            Champion.DueAges[index] < life.EndAge ? Math.Max(life.EntryAge, Champion.DueAges[index]) : null);
    }
}
