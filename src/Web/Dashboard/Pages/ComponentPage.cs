using Survival.Contracts;
using Survival.Core;
using Survival.Refit;
using Survival.Reports;
using Survival.Reports.Backtests;
using Survival.Reports.Population;
using Survival.Storage.Tables;
using Survival.Web.Access;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>One component: what its policy saves, how its parts fail, and which model serves it.</summary>
internal static class ComponentPage
{
    private const int UsualVersions = 8;

    public static Html Saving(Backtest? backtest, ModelResult? result) => result is null || backtest?.SavedPerYear is not > 0
        ? Parts.Figure("Saves a year", "–", result is null ? null : "age does as well")
        : Parts.Figure("Saves a year", LifeParts.Money(backtest.SavedPerYear.Value), $"{Words.Percent(result.Saving)} below best age");

    public static async Task<Page> OfAsync(View view)
    {
        var (name, insights, cancel) = (view.Call.Component(), view.Call.Service<Insights>(), view.Call.Aborted);
        var (settings, serving) = (view.Fleet.Components[name], view.Rules.Models.GetValueOrDefault(name));
        var (overview, population) = (insights.Overview.GlanceAsync(cancel), insights.Population(name).GlanceAsync(cancel));
        var backtest = serving is null ? null : ComponentsPage.BacktestOf(view, serving.Version);
        var (spares, drift) = (ComponentOutlook.SparesAsync(view, name), backtest is null ? null : ComponentOutlook.DriftAsync(view, backtest));
        var status = view.Call.Service<RequestedRefit>().Status();
        var failed = status.State == RefitState.Failed
            ? status.Reason ?? status.Components.FirstOrDefault(result => result.Component == name && result.Model is null)?.Reason
            : null;

        var aside = Html.Of($"""
            <div class="actions">{ComponentsPage.States(name, (await overview)?.Lives.GetValueOrDefault(name))}
            {Parts.If(serving is not null, NextSteps.RefitButton(view, status, name))}</div>
            """);
        var body = Html.Of($"""
            {Parts.Heading(name, Facts(view, settings), aside)}
            <div>{NextSteps.WithoutModel(view, name)}
            {Parts.If(failed is not null && serving is not null, Parts.Note(Parts.Sentence(failed), "upcoming"))}</div>
            {(backtest is null ? default : Policy(view, backtest, serving!.Model.Name))}{await spares}{(drift is null ? default : await drift)}
            {Parts.Section("lives", "How these parts fail", Lives(await population))}{Versions(view, name)}
            """);
        return new Page(name, "components", body) { RefreshSeconds = 30 };
    }

    private static Html Facts(View view, ComponentSettings settings) => Html.Of($"""
        <span class="facts"><span>Ages by <b>{settings.Clock}</b></span><span>Planned replacement <b>
        {Words.Number(settings.Costs.PlannedTotal)}</b></span>
        <span>Failure <b>{Words.Number(settings.Costs.FailureTotal)}</b></span><span>Lead time <b>
        {view.Amount(settings.LeadTime, settings.Clock)}</b></span>
        {Parts.If(settings.MaxAge is not null, Html.Of($"<span>Limit <b>{view.Amount(settings.MaxAge, settings.Clock)}</b></span>"))}</span>
        """);

    private static Html Policy(View view, Backtest backtest, string serving)
    {
        var (result, unit) = (backtest.Models.FirstOrDefault(model => model.Model == serving), view.Unit(backtest.Clock));
        var (charts, perUnit) = (new BacktestCharts(backtest, unit), $"Cost per {(unit == "days" ? "day" : unit)}");
        var verdict = Parts.Card(Html.Of($"""
            <dl class="figures large">{Saving(backtest, result)}
            {Parts.Figure(perUnit, Words.Number(result?.CostRate), $"{Words.Number(backtest.RunToFailureCostRate)} if run to failure")}
            {Parts.Figure("Still fail", Words.Percent(result?.FailureShare),
                $"of parts; mean runtime {view.Amount(result?.MeanRuntime, backtest.Clock)}")}
            {Parts.Figure("Model", serving, $"from {Words.Count(backtest.Lives, "life", "lives")}, {Words.Count(backtest.Failures, "failure")}")}</dl>
            <p>{backtest.Advice}
            </p>{backtest.Notes.Prepend(backtest.Reason).OfType<string>().Select(note => Html.Of($"<small>{Parts.Sentence(note)}</small>"))}
            """));
        var rows = backtest.Models.Select(model => Html.Of($"""
            <tr class="{(model == result ? "chosen" : "")}"><th scope="row">{model.Model} {Parts.If(model == result, Parts.Badge("ok", "Serving"))}
            </th>
            <td class="number">{Words.Number(model.CostRate)}</td>
            <td class="number">{Words.Number(model.CostRateLow)} to {Words.Number(model.CostRateHigh)}</td>
            <td class="number">{Words.Percent(model.Saving)}</td><td class="number">{Words.Percent(model.FailureShare)}</td>
            <td class="number">{view.Amount(model.MeanRuntime, backtest.Clock)}</td><td class="number">{model.Concordance:0.00}
            </td><td class="number">{model.IntegratedBrier:0.000}</td></tr>
            """));
        var dropped = backtest.Dropped.Select(
            model => Html.Of($"""<tr><th scope="row">{model.Model}</th><td colspan="7" class="quiet">{model.Reason}</td></tr>"""));
        var table = Parts.Table("Models", ["Model", $"{perUnit}>", "95% limits>", "Saving>", "Still fail>", "Mean runtime>", "Concordance>",
            "Brier score>"], [.. rows, .. dropped]);
        return Html.Of($"""
            {verdict}{Parts.Section("models", "Models side by side",
                Html.Of($"{table}{Parts.Charts([charts.Costs(), .. charts.Thresholds()], fourAcross: charts.Thresholds().Count() > 2)}"))}
            """);
    }

    private static Html Lives(Analysis? analysis)
    {
        if (analysis is null)
            return Parts.Working;
        if (analysis.Groups is not [{ N: > 0 } group, ..])
            return Parts.Empty("No lives on record.",
                Parts.Sentence("Load work orders with `survival import --maintenance`, and the curves appear here."));
        return Html.Of($"""
            <p class="lead"><strong>Going by age alone.</strong> {Parts.Sentence(group.Advice)}</p>
            {Parts.Charts([PopulationCharts.Survival(group), PopulationCharts.Hazard(group), PopulationCharts.WeibullPlot(group)])}
            """);
    }

    private static Html Versions(View view, string name)
    {
        var all = view.Call.Read(session => session.ModelVersions(name));
        var serving = all.Find(version => version.Serving)?.Version;
        var shown = all.Where((version, i) => i < UsualVersions || version.Serving || view.Call.Text("versions") == "all").ToList();
        var rows = shown.Select(version =>
        {
            var result = ComponentsPage.BacktestOf(view, version.Version).Models.FirstOrDefault(model => model.Model == version.Model);
            var action = version.Serving
                ? Parts.Badge("ok", "Serving")
                : view.Button(Links.To("promote", ("version", version.Version)), version.Version < serving ? "Roll back" : "Promote",
                Scope.Admin, $"to version {version.Version}");
            var held = Parts.If(version.HeldBecause is not null, Html.Of($"{Parts.Badge("upcoming", "Held")}<small>{version.HeldBecause}</small>"));
            return Html.Of($"""
                <tr id="version-{version.Version}" class="{(version.Serving ? "chosen" : "")}"><th scope="row">{version.Version}
                </th><td>{version.Model} {held}</td>
                <td>{view.Time(version.CreatedAt)}</td><td>{view.Date(version.DataUntil)}</td><td class="number">{Words.Number(result?.CostRate)}</td>
                <td class="number">{Words.Percent(result?.Saving)}</td><td class="number">{action}</td></tr>
                """);
        });
        var more = Parts.If(shown.Count < all.Count, Html.Of($"""<a href="{view.Here(("versions", "all"))}#versions">Show all {all.Count:N0}</a>"""));
        return Parts.If(all.Count > 0, Parts.Section(
            "versions", "Model versions",
                Parts.Table("Versions", ["Version", "Model", "Fitted", "Data until", "Cost rate>", "Saving>", "Status>"], rows), more));
    }
}
