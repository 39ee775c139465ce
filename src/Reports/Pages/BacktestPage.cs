using Survival.Contracts;
using Survival.Core;
using Survival.Refit;
using Survival.Reports.Backtests;

namespace Survival.Reports.Pages;

/// <summary>The page that <c>backtest --html</c> writes: what each policy would have cost, and how the champion saw each life.</summary>
internal static class BacktestPage
{
    private static readonly string[] Notes =
    [
        "Each policy was replayed on the fleet's own history. A life is judged by a model and thresholds that were chosen without its asset.",
        "The cost rate is the long-run cost of planned replacements and failures per unit of the clock, downtime included. "
            + "Savings are against the best replacement age.",
        "Perfect foresight replaces every part just before it would fail. No policy can cost less.",
        "The champion is the cheapest model, or a simpler one that costs about the same. Limits are 95% limits from a bootstrap over assets.",
        "The vital sign is 1 − exp(−H), where H is the hazard rate summed over the life so far. "
            + "A life is due when H (wear) or the hazard rate (risk) reaches its threshold.",
        "Concordance is the share of pairs of lives that a model puts in the right order; 0.5 is chance. "
            + "A lower Brier score means better remaining-life curves.",
    ];

    public static string Of(IReadOnlyList<ComponentRefit> components, FleetSettings fleet, DateTimeOffset asOf)
    {
        var backtests = components.Select(component => component.Backtest).ToList();
        var summary = new ReportTable(
            ["Component", "Lives>", "Failures>", "Champion", "Saving>", "Advice"],
            [.. backtests.Select((backtest, i) => new ReportRow(
                backtest.Component,
                Words.Number(backtest.Lives),
                Words.Number(backtest.Failures),
                backtest.Champion ?? "-",
                Words.Percent(ChampionOf(backtest)?.Saving),
                AdviceOf(backtest))
            { Anchor = $"component-{i}" })]);
        var body = Html.Of($"""
            {(backtests.Count > 1 ? Html.Of($"<section><h2>Summary</h2>{summary.ToHtml()}</section>") : default)}
            {components.Select((component, i) => Section(component, i, Refit.Results.Advice.UnitOf(fleet, component.Backtest.Clock)))}
            """);
        var totals =
            $"{Words.Count(backtests.Sum(each => each.Lives), "life", "lives")} and {Words.Count(backtests.Sum(each => each.Failures), "failure")}";
        return Page.Of("Backtest", $"What each replacement policy would have cost, on {totals} up to {Words.Time(asOf)} UTC.", body, Notes);
    }

    private static ModelResult? ChampionOf(Backtest backtest) => backtest.Models.FirstOrDefault(model => model.Model == backtest.Champion);

    private static string AdviceOf(Backtest backtest) => backtest.Advice != "" ? backtest.Advice : backtest.Reason ?? "";

    private static Html Section(ComponentRefit component, int index, string unit)
    {
        var backtest = component.Backtest;
        var charts = new BacktestCharts(backtest, unit);
        var reason = backtest.Reason is { } why && !AdviceOf(backtest).Contains(why) ? [why] : Array.Empty<string>();
        var thinned = component.Paths.Count > 0 && component.Paths.Count < backtest.MeasuredLives
            ? $"The chart shows an even sample of {Words.Number(component.Paths.Count)} of the {Words.Number(backtest.MeasuredLives)} lives."
            : null;
        return Html.Of($"""
            <section><div class="whole"><h2 id="component-{index}">{backtest.Component}</h2>{Page.Advice(AdviceOf(backtest))}
            {Figures(backtest, unit)}{Page.Warnings([.. reason, .. backtest.Notes])}
            {Models(backtest, unit).ToHtml()}{Page.Asides(Asides(backtest))}</div>
            {charts.VitalSigns(component.Paths)?.ToHtml() ?? default}{Page.Asides(thinned)}
            {Page.Charts([charts.Costs(), .. charts.Thresholds(), charts.Calibration()])}</section>

            """);
    }

    private static Html Figures(Backtest backtest, string unit) => ChampionOf(backtest) is not { } champion ? default : Page.Figures(
        ("Lives", Words.Number(backtest.Lives), Words.Count(backtest.Failures, "failure")),
        ("Champion", champion.Model, $"over {Words.Count(backtest.Folds, "fold")} by asset"),
        ("Cost rate", Words.Number(champion.CostRate), $"{Words.Number(champion.CostRateLow)} to {Words.Number(champion.CostRateHigh)}"),
        champion == backtest.Models[0]
            ? ("Saving", Words.Percent(1 - (champion.CostRate / backtest.RunToFailureCostRate)), "against running to failure")
            : ("Saving", Words.Percent(champion.Saving), "against the best age"),
        ("Still fail", Words.Percent(champion.FailureShare), $"mean runtime {Words.Number(champion.MeanRuntime)} {unit}"));

    private static ReportTable Models(Backtest backtest, string unit) => new(
        ["Model", "Cost rate (95% limits)>", "Saving>", "Still fail>", $"Runtime ({unit})>", "Concordance>", "Brier>", "Due at"],
        [.. backtest.Models.Select(model => new ReportRow(
            model.Model + (model.Extrapolated ? " *" : ""),
            $"{Words.Number(model.CostRate)} ({Words.Number(model.CostRateLow)} to {Words.Number(model.CostRateHigh)})",
            Words.Percent(model.Saving),
            Words.Percent(model.FailureShare),
            Words.Number(model.MeanRuntime),
            Words.Number(model.Concordance),
            Words.Number(model.IntegratedBrier),
            string.Join(" or ", model.CostCurves.Where(curve => curve.Chosen is not null)
                .Select(curve => $"{curve.Trigger switch { "wear" => "H", "risk" => "rate", var other => other }} {Words.Number(curve.Chosen)}")
                .DefaultIfEmpty("never")))
        { IsChosen = model.Model == backtest.Champion })]);

    private static IEnumerable<string> Asides(Backtest backtest)
    {
        if (backtest.Models.Count > 0)
        {
            yield return $"Running to failure costs {Words.Number(backtest.RunToFailureCostRate)}, "
                + $"and perfect foresight {Words.Number(backtest.PerfectCostRate)}.";
        }

        if (backtest.Models.Any(model => model.Extrapolated))
            yield return "* Leans on the fitted life distribution, past the ages that enough lives reached.";
        foreach (var model in backtest.Models)
        {
            if (model.PaperEstimate is { } paper)
            {
                yield return $"{model.Model}: the estimators of Ahn et al., which reuse the lives that chose the threshold, "
                    + $"give {Words.Number(paper.CostRate)} and {Words.Number(paper.OtherCostRate)}.";
            }
        }

        foreach (var dropped in backtest.Dropped)
            yield return $"{dropped.Model} did not finish. {dropped.Reason}";
    }
}
