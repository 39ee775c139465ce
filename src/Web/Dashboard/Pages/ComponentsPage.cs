using Survival.Contracts;
using Survival.Core;
using Survival.Refit;
using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>Each component at a glance.</summary>
internal static class ComponentsPage
{
    public static Backtest BacktestOf(View view, int version) => Json.Read<Backtest>(view.Call.Read(session => session.BacktestJson(version))!);

    /// <summary>Its running lives by state, each a link to them.</summary>
    public static Html States(string component, StateCounts? counts) => Html.Of($"""
        <span class="states">
        {new[] { LifeState.Due, LifeState.Upcoming, LifeState.Silent, LifeState.Ok, LifeState.Unscored }.Where(state => counts?.Of(state) > 0)
            .Select(state => Html.Of($"""
            <a href="{Links.To(Links.Fleet, ("component", component), ("state", Words.Of(state)))}">
            {Parts.Badge(Words.Of(state), $"{counts!.Of(state):N0} {LifeParts.Label(state)}")}</a>
            """))}</span>
        """);

    public static async Task<Page> OfAsync(View view)
    {
        if (view.Fleet.Components.Count == 0)
            return new Page("Components", "components",
                Html.Of($"{Parts.Heading("Components", Html.Of($"No fleet file names any yet."))}{NextSteps.Setup(view)}"));

        var overview = await view.Call.Service<Insights>().Overview.GlanceAsync(view.Call.Aborted);
        var backtests = view.Rules.Models.ToDictionary(serving => serving.Key, serving => BacktestOf(view, serving.Value.Version));
        var saved = backtests.Values.Sum(backtest => backtest.SavedPerYear ?? 0);
        var summary = saved > 0
            ? Html.Of($"<strong>Following the alerts saves about {LifeParts.Money(
                saved)} a year</strong> over replacing at the best age, in the fleet file's currency.")
            : Html.Of($"The kinds of part that the fleet file names.");
        var refit = Parts.If(
            backtests.Count == view.Fleet.Components.Count, NextSteps.RefitButton(view, view.Call.Service<RequestedRefit>().Status(), null));
        var cards = view.Fleet.Components.Keys.Select(name => Card(view, name, backtests.GetValueOrDefault(name), overview));
        return new Page("Components", "components", Html.Of($"""
            {Parts.Heading("Components", summary, refit)}<div>{NextSteps.WithoutModel(view)}</div><div class="cards">{cards}</div>
            """));
    }

    private static Html Card(View view, string name, Backtest? backtest, Overview? overview)
    {
        var serving = view.Rules.Models.GetValueOrDefault(name);
        var result = backtest?.Models.FirstOrDefault(model => model.Model == serving?.Model.Name);
        var isHeld = overview?.Newest.Any(version => version.Component == name && version.HeldBecause is not null) ?? false;
        return Html.Of($"""
            <article class="card component"><header><h2><a href="{Links.Component(name)}">{name}</a>
            </h2>{States(name, overview?.Lives.GetValueOrDefault(name))}</header>
            <dl class="figures">{Parts.Figure("Model", serving?.Model.Name ?? "None", serving is null ? null : $"version {serving.Version}")}
            {ComponentPage.Saving(backtest, result)}
            {Parts.Figure("Learnt from", backtest is null ? "–" : $"{backtest.Failures:N0}", backtest is null ? null : "failures")}</dl>
            <p>{backtest?.Advice}</p>{Parts.If(isHeld, Parts.Note(Html.Of($"A newer model waits to be promoted."), "upcoming"))}</article>
            """);
    }
}
