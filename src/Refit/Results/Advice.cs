using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Refit.Racing;

namespace Survival.Refit.Results;

/// <summary>A backtest in words.</summary>
internal static class Advice
{
    public static string UnitOf(FleetSettings fleet, string clock) => clock == ComponentSettings.Calendar
        ? "days" : fleet.Signals.GetValueOrDefault(clock)?.Unit ?? clock;

    public static string For(Study study, Backtest backtest, ModelResult champion)
    {
        var (unit, component) = (UnitOf(study.Fleet, backtest.Clock), study.Component);
        if (champion.Policy is { WearThreshold: null, RiskThreshold: null })
        {
            var why = component.Costs.FailureTotal <= component.Costs.PlannedTotal
                ? "a failure costs no more than a planned replacement"
                : "the history shows no age or warning at which replacing sooner would pay";
            return component.MaxAge is { } limit ? $"Run to failure, or to the limit of {Words.Number(limit)} {unit}: {why}."
                : $"Run to failure: {why}.";
        }

        var overFailure = 1 - (champion.CostRate / backtest.RunToFailureCostRate);
        if (champion.Model == ModelKinds.Age)
        {
            var others = backtest.Models.Count > 1 ? " No model of the signals did clearly better." : "";
            return $"Replace at {Words.Number(study.ByAge.Age)} {unit}. On held-out lives that {Compared(overFailure)} running to failure.{others}";
        }

        var money = backtest.SavedPerYear is > 0 and var saved
            ? $" That is about {Words.Number(Words.TwoDigits(saved))} a year on the parts now running."
            : "";
        return $"Replace when {champion.Model} raises an alert. On held-out lives that {Compared(champion.Saving)} the best age policy, "
            + $"and {Compared(overFailure)} running to failure.{money}";
    }

    public static IEnumerable<string> Notes(Study study, ModelResult champion, int obeyed)
    {
        var (lives, unit) = (study.Source, UnitOf(study.Fleet, study.Component.Clock));
        if (champion.Extrapolated)
            yield return $"Few lives were seen past {Words.Number(study.Estimator.Horizon)} {unit}, so beyond that the costs are extrapolated.";
        if (study.Lives.Count(life => life.Failed) is < 20 and var failures)
            yield return $"With {Words.Count(failures, "failure")} to measure on, these costs are rough.";
        if (lives.All.Any(life => life.Weight == 0))
            yield return $"The fleet is large, so a weighted sample of {Words.Count(study.Lives.Count, "life", "lives")} stood for it.";
        if (lives.HasEnoughTelemetry && lives.All.Count(life => !life.Life.IsMonitored) is > 0 and var unmonitored)
            yield return $"{Words.Count(unmonitored, "life", "lives")} without telemetry helped to fit age, but are not in the costs.";
        if (lives.SetAside > 0)
            yield return $"{Words.Count(lives.SetAside, "life", "lives")} had no known time at risk, and so no part in this.";
        if (obeyed > 0)
            yield return $"{Words.Count(obeyed, "life", "lives")} replaced on or near an alert went on in the replay as like lives had.";
    }

    private static string Compared(double? saving) => $"cost {Words.Percent(Math.Abs(saving ?? 0))} {(saving < 0 ? "more" : "less")} than";
}
