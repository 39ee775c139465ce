using Survival.Models;
using Survival.Models.Regression;
using Survival.Models.Remaining;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Refit.Policies;
using Survival.Refit.Racing;

namespace Survival.Refit.Judging;

/// <summary>
/// Replays a model's held-out paths. Each group of lives gets the calibration, thresholds and remaining-life table that the others choose.
/// </summary>
internal sealed class TelemetryJudge(Study study, Entrant entrant, Entrant outlook)
{
    private const int MostTableRows = 12_000;

    private readonly Row[] _tableRows = FeatureRows.RowsAtPeriods(study.Lives, MostTableRows, study.Options.Seed);

    public Verdict Judge(ModelKind kind, bool isNamed)
    {
        // With no sign that signals or age matter, any threshold that a search finds is chance.
        var signalsMatter = SignalEvidence.Of(entrant.Paths, study.Options.Seed) >= SignalEvidence.Needed;
        var mayReplace = signalsMatter || double.IsFinite(study.ByAge.Age);

        var (outcomes, dueAges, paths) = (new Outcome[study.Lives.Count], new double[study.Lives.Count], new LifePath[study.Lives.Count]);
        var curves = new SurvivalCurve?[study.Landmarks.Length];
        Work.Map([.. Enumerable.Range(0, study.GroupCount)], group =>
        {
            var others = Choose(group);
            var policy = mayReplace ? others.Search.Policy : Policy.Never;
            foreach (var life in Enumerable.Range(0, outcomes.Length).Where(life => study.GroupOf(life) == group))
                (outcomes[life], dueAges[life], paths[life]) =
                    (others.Search.OutcomeOf(life, policy), others.Search.DueAge(life, policy), others.Paths[life]);
            foreach (var (index, row) in study.Landmarks.Index().Where(pair => study.GroupOf(pair.Item.Life) == group))
                curves[index] = others.Table?.Curve(outlook.Paths[row.Life].LogRates[row.Period], paths[row.Life].LogRates[row.Period]);
            return group;
        }, study.Cancel);

        var all = Choose(null);
        var (tableBrier, ownBrier) = (Brier(curves), Brier(entrant.Curves));
        var servesOwnCurve = ownBrier is not null && (isNamed || !(tableBrier < ownBrier));
        var served = mayReplace
            ? all.Search.Policy with { DueAge = study.ByAge.ToPolicy(study.Component).DueAge, RemainingAtRisk = RemainingAtRisk(all) }
            : Policy.Never;
        return new Verdict(kind.Name, new Replay(outcomes, !mayReplace, study.Estimator.Limit), dueAges, served, all.Search.Curves())
        {
            IsEligible = signalsMatter,
            Concordance = Concordance(servesOwnCurve ? entrant.Curves : curves),
            IntegratedBrier = servesOwnCurve ? ownBrier : tableBrier,
            Calibration = Accuracy.Calibration(
                [.. paths.Select(path => (path.Life, study.ByAge.Population.CumulativeHazard(path.Life.EntryAge), path.FinalHazard))]),
            PaperEstimate = kind.PaperEstimate?.Invoke(entrant.Paths, study.Component),
            Findings = new TelemetryFindings(kind, all.Calibration, servesOwnCurve ? null : all.Table, paths),
        };
    }

    private Choice Choose(int? without)
    {
        var rows = Array.FindAll(study.Periods, row => study.GroupOf(row.Life) != without);
        var calibration = RateCalibration.Fit(rows, Array.ConvertAll(rows, row => (double)entrant.Paths[row.Life].LogRates[row.Period]));
        var paths = Array.ConvertAll(entrant.Paths, path => calibration.Apply(path, study.ByAge.Population));
        ScoredRow[] scored = outlook.Dropped is not null ? [] :
        [
            .. _tableRows.Where(row => study.GroupOf(row.Life) != without)
                .Select(row => new ScoredRow(row, outlook.Paths[row.Life].LogRates[row.Period], paths[row.Life].LogRates[row.Period])),
        ];
        var table = Array.Exists(scored, row => row.Row.FailsNext) ? RemainingLifeTable.Fit(scored, study.Outlook) : null;
        return new Choice(calibration, paths, new ThresholdSearch(study.Estimator, paths, study.WeightsWithout(without)), table);
    }

    private double? Brier(SurvivalCurve?[] curves) =>
        SurvivalBy(curves) is { } survivalOf ? Accuracy.IntegratedBrier(study.Landmarks, survivalOf) : null;

    private double? Concordance(SurvivalCurve?[] curves) =>
        SurvivalBy(curves) is { } survivalOf ? Accuracy.Concordance(study.Landmarks, survivalOf, row => study.GroupOf(row.Life)) : null;

    /// <returns>Null unless every landmark has a curve.</returns>
    private Func<int, Func<double, double>>? SurvivalBy(SurvivalCurve?[] curves) => Array.Exists(curves, curve => curve is null) ? null : index =>
    {
        var (row, curve) = (study.Landmarks[index], curves[index]!);
        var elapsed = row.Age - study.Lives[row.Life].Ages[row.Period];
        var survived = curve.At(elapsed);
        return time => survived > 0 ? curve.At(elapsed + time) / survived : 0;
    };

    private double? RemainingAtRisk(Choice all)
    {
        if (all.Search.Policy.RiskThreshold is not { } threshold || all.Table is not { } table)
            return null;
        var medians = Sorted.Of(all.Paths.Select((path, life) =>
            Array.FindIndex(path.LogRates, logRate => logRate >= Math.Log(threshold)) is >= 0 and var period
            ? table.Curve(outlook.Paths[life].LogRates[period], path.LogRates[period]).Quantile(0.5)
            : null).OfType<double>());
        return medians.Length > 0 ? Sorted.Quantile(medians, 0.5) : null;
    }

    private sealed record Choice(RateCalibration Calibration, LifePath[] Paths, ThresholdSearch Search, RemainingLifeTable? Table);
}
