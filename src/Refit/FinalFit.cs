using Survival.Models;
using Survival.Models.Explanations;
using Survival.Models.Features;
using Survival.Models.Features.Learning;
using Survival.Models.Remaining;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Refit.Judging;
using Survival.Refit.Racing;
using Survival.Statistics;

namespace Survival.Refit;

/// <summary>Fits the champion on all lives, and packs it with what the held-out lives chose for it.</summary>
internal static class FinalFit
{
    private const int RuntimePoints = 40;

    public static ComponentModel Of(Study study, Verdict champion, bool isNamed, DateTimeOffset now) =>
        new(champion.Model, study.Component.Clock, champion.Policy, study.ByAge.Population, champion.Findings is { } findings
            ? Fit(study, findings, isNamed) : null)
        {
            TrainedTo = now,
            ServingSince = study.Options.Serving?.ServingSince ?? now,
            Ranges = [.. Ranges(study.Lives)],
            Runtime = champion.Findings is null ? null : Runtime(study, champion.Replay),
        };

    private static TelemetryModel Fit(Study study, TelemetryFindings findings, bool isNamed)
    {
        var set = study.SetWithout(null);
        var options = study.FitOptionsFor(set, isNamed);
        var parts = Work.Map<Func<IHazardModel?>, IHazardModel?>(
            [() => findings.Kind.Fit(set, options), () => findings.Table is null ? null
                : OutlookModel.Fit(set, study.Outlook, isServed: true, options)],
            fit => fit(),
            study.Cancel);
        return new TelemetryModel(set.Map, new CalibratedModel(parts[0]!, findings.Calibration),
            TypicalLife.Of(set), parts[1] as OutlookModel, findings.Table);
    }

    private static IEnumerable<TrainingRange> Ranges(IReadOnlyList<TrainingLife> lives) => lives
        .SelectMany(life => life.Columns.Keys).Where(channel => channel.Kind == ChannelKind.Level).Distinct().Order(Channel.Order)
        .Select(channel => new ChannelValues(lives, channel)).Where(values => !values.IsEmpty)
        .Select(values => new TrainingRange(values.Channel.Signal, values.Quantile(0.001), values.Quantile(0.999)));

    private static SurvivalCurve? Runtime(Study study, Replay replay)
    {
        var steps = KaplanMeier.Fit(replay.Outcomes.Zip(study.Lives).Where(pair => pair.First.Kind != OutcomeKind.Unseen)
            .Select(pair => Lifetime.Of(pair.First.Age, pair.First.Kind == OutcomeKind.Ended, pair.Second.EntryAge))).Steps
            .Where(step => step.Time > 0 && step.Survival > 0).DistinctBy(step => Math.Ceiling(step.Survival * RuntimePoints)).ToList();
        if (steps.Count < 2)
            return null;

        // No life ended before the first step, so the curve stays level until just before it.
        return new SurvivalCurve([0.95 * steps[0].Time, .. steps.Select(step => step.Time)], [1, .. steps.Select(step => step.Survival)]);
    }
}
