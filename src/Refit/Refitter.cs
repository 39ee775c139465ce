using Survival.Core;
using Survival.Models;
using Survival.Models.Age;
using Survival.Refit.Judging;
using Survival.Refit.Lives;
using Survival.Refit.Racing;
using Survival.Refit.Results;

namespace Survival.Refit;

/// <summary>
/// Chooses one component's model and policy from the fleet's history, and measures what they cost. The same seed gives the same result.
/// </summary>
internal static class Refitter
{
    public static ComponentRefit Run(FleetHistory fleet, string component, RefitOptions options,
        IProgress<WorkProgress>? progress, CancellationToken cancel)
    {
        var settings = fleet.Settings.Components.GetValueOrDefault(component)
            ?? throw new InputException(
            $"The fleet file has no component '{component}'. It has: {string.Join(", ", fleet.Settings.Components.Keys)}.");
        var wanted = options.Model ?? settings.Model;
        var kinds = KindsOf(wanted, options);
        if (options.Folds < 2)
            throw new InputException($"A backtest needs at least 2 folds, not {options.Folds}.");

        var lives = ComponentLives.Read(fleet, component, options, share => Report("reading lives", 0.1 * share), cancel);
        var counts = new Backtest(component, lives.All.Count, lives.All.Count(life => life.Failed)) { Clock = settings.Clock };
        if (counts.Failures < AgeCurve.FewestFailures)
            return NoModel(counts,
                $"{component} has {Words.Count(counts.Failures, "failure")}, and a model needs {AgeCurve.FewestFailures}. "
                + "Import more maintenance history.");

        try
        {
            var obeyed = ObeyedAlerts.AddSequels(lives.Measured, settings, options, cancel);
            var study = new Study(fleet.Settings, component, lives, options, cancel);
            var isNamed = wanted != ModelKinds.Auto;
            var (verdicts, dropped) = Measure(study, kinds, isNamed, (step, share) => Report(step, 0.1 + (0.75 * share)));
            var reason = isNamed && dropped is [var named] ? $"{wanted} could not be fitted. {named.Reason}" : null;
            var board = new Scoreboard(study, verdicts, isNamed, counts with { Dropped = dropped, Reason = reason }, obeyed);

            // Too little data falls back on age. A fault does not, so that it cannot displace a good model.
            var hasFault = dropped.Exists(model => model.Status == DropKind.Failed && (isNamed || model.Model == options.Serving?.Name));
            if (hasFault && !isNamed)
                reason = $"The serving model could not be refitted. {dropped.Find(model => model.Model == options.Serving!.Name)!.Reason}";
            Report($"fitting {board.Champion.Model} on all lives", 0.9);
            var model = options.BacktestOnly || hasFault ? null : FinalFit.Of(study, board.Champion, isNamed, fleet.Now);
            return new ComponentRefit(model, reason, board.Backtest with { Reason = reason }) { HasFault = hasFault, Paths = board.Paths() };
        }
        catch (NotEstimableException failure)
        {
            return NoModel(counts, failure.Message);
        }

        void Report(string step, double share) => progress?.Report(new WorkProgress($"{component}: {step}", share));
    }

    private static IReadOnlyList<ModelKind> KindsOf(string wanted, RefitOptions options) => wanted switch
    {
        ModelKinds.Auto => options.Entrants,
        ModelKinds.Age => [],
        _ => [options.Entrants.FirstOrDefault(kind => kind.Name == wanted) ?? ModelKinds.Find(wanted)
            ?? throw new InputException($"There is no model '{wanted}'. Choose one of: {string.Join(", ", ModelKinds.Names)}.")],
    };

    private static (List<Verdict> Verdicts, List<DroppedModel> Dropped) Measure(Study study,
        IReadOnlyList<ModelKind> kinds, bool isNamed, Action<string, double> report)
    {
        List<Verdict> verdicts = [AgeJudge.Judge(study)];
        if (!study.Source.HasEnoughTelemetry || kinds.Count == 0)
        {
            var why = $"It needs {ComponentLives.FewestMonitoredFailures} failures with telemetry before them, "
                + $"and there are {study.Source.MonitoredFailures}.";
            return (verdicts, [.. kinds.Select(kind => new DroppedModel(kind.Name, DropKind.NotEstimable, why))]);
        }

        var race = new Race(study, kinds, isNamed, report);
        List<DroppedModel> dropped = [];
        foreach (var (kind, entrant) in kinds.Zip(race.Entrants))
        {
            report($"choosing the policy of {kind.Name}", 1);
            try
            {
                if (entrant.Dropped is { } reason)
                    dropped.Add(reason);
                else
                    verdicts.Add(new TelemetryJudge(study, entrant, race.Outlook).Judge(kind, isNamed));
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                dropped.Add(new DroppedModel(kind.Name, DropKind.Failed, failure.Message));
            }
        }

        return (verdicts, dropped);
    }

    private static ComponentRefit NoModel(Backtest counts, string reason) => new(null, reason, counts with { Reason = reason, Advice = reason });
}
