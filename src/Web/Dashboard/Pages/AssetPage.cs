using Survival.Contracts;
using Survival.Core;
using Survival.Models.Lives;
using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>One asset: its parts, its signals and its maintenance.</summary>
internal static class AssetPage
{
    private const int MostAttributes = 12;

    /// <param name="refused">A form that was just sent, to be shown again with what is wrong.</param>
    public static Page Of(View view, WorkOrderForm? refused = null)
    {
        var asset = view.Call.Asset();
        var (history, lives) = view.Call.Read(session => (session.History(asset), session.Lives(new LifeQuery(view.Now) { Asset = asset }).Lives));
        var replayed = ReplayedLife.Of(history, view.Rules, view.Now);
        var cards = lives.Select(
            life => Card(view, life, replayed.FindAll(other => (other.Component, other.Position) == (life.Component, life.Position))));
        var parts = lives.Count > 0
            ? Html.Of($"""<div class="parts">{cards}</div>""")
            : Parts.Empty("No part is running on this asset.", Parts.Sentence(view.Fleet.Components.Count == 0
                ? "Store a fleet file that names its components: `survival import --fleet fleet.yaml`."
                : "Send a reading with a component's clock, or record an installation below."));
        var links = Html.Of($"""
            <div class="actions"><a class="button" href="{Links.To("alerts", ("asset", asset), ("show", "all"))}">Its alerts</a>
            {Parts.If(WorkOrderForm.IsOffered(view), Html.Trusted("""<a class="button primary" href="#work-order">Record a replacement</a>"""))}</div>
            """);
        return new Page(asset, Links.Fleet, Html.Of($"""
            {Parts.Heading(asset, Facts(view, history), links)}
            {Parts.Section("parts", "Running parts",
                Html.Of($"""<div>{Parts.If(lives.Any(life => life.Model is null), NextSteps.WithoutModel(view))}</div>{parts}"""))}
            {AssetSignals.Section(view, history)}{AssetMaintenance.Section(view, history, replayed, lives, refused)}
            """));
    }

    private static Html Facts(View view, AssetHistory history)
    {
        var reading = history.Snapshots is [.., var latest]
            ? Html.Of($"Last reading {view.Ago(Ticks.ToTime(latest.LastTime))}")
            : Html.Of($"No telemetry");
        var attributes =
            history.Record.Attributes.Take(MostAttributes).Select(attribute => Html.Of($"<span>{attribute.Key} <b>{attribute.Value}</b></span>"));
        var inService =
            Parts.If(history.Record.InService is not null, Html.Of($"<span>In service since {view.Date(history.Record.InService)}</span>"));
        return Html.Of($"""<span class="facts"><span>{reading}</span>{inService}{attributes}</span>""");
    }

    /// <param name="inPosition">The position's lives, oldest first.</param>
    private static Html Card(View view, LifeStatus life, List<ReplayedLife> inPosition)
    {
        var running = inPosition.FindLast(replayed => replayed.End == LifeEnd.Running);
        var policy = view.Rules.Models.GetValueOrDefault(life.Component)?.Model.Policy;
        var reasons = life.Reasons.Select(
            reason => Html.Of($"<li><span>{LifeParts.Reason(reason)}</span><b>{Words.Number(LifeParts.Rough(reason.Effect))}× risk</b></li>"));
        var why = life.Reasons.Count > 0 && life.State != LifeState.Silent
            ? Html.Of($"""<ul class="reasons">{reasons}</ul>""")
            : Html.Of($"""<p class="quiet">{LifeParts.Why(view, life)}</p>""");
        var charts = running is { Path.Count: > 0 } && policy is not null
            ? Html.Of($"{Parts.Draw(LifeCharts.VitalSign(view, life, running, inPosition), 230)}{Parts.Draw(
                LifeCharts.HazardRate(view, running, policy), 230)}")
            : default;
        return Html.Of($"""
            <article class="card part-card {Words.Of(life.State)}" id="life-{StableId.Of(life.Component, life.Position)}"><div>
            <header><h3><a class="subtle" href="{Links.Component(life.Component)}">{LifeParts.Name(life)}</a></h3>{LifeParts.State(life.State)}
            </header>
            <div>{LifeParts.WearBar(view, life)}</div>
            <dl class="figures">
            {Parts.Figure("Age", view.Amount(life.Age, life.Clock), life.InstalledAt is { } since ? $"since {view.Local(since, "MMM yyyy")}" : null)}
            {Parts.Figure("Life left", LifeParts.Median(view, life), LifeParts.Range(view, life))}{DueIn(view, life, running)}
            </dl>{why}</div>{charts}</article>
            """);
    }

    private static Html DueIn(View view, LifeStatus life, ReplayedLife? running)
    {
        if (life.State == LifeState.Due)
            return Parts.Figure("Due", "Now");
        var untilLimit = view.Fleet.Components.GetValueOrDefault(life.Component)?.MaxAge - life.Age;
        if (new[] { running?.UntilDue, untilLimit }.Min() is not { } units)
            return Parts.Figure("Due", "–");

        // The pace of this life so far turns clock units into days.
        var dated = running?.Path.Where(point => point.Time is not null).ToList();
        var days = dated is [var first, .., var last] && last.Age > first.Age
            ? units * (last.Time - first.Time)!.Value.TotalDays / (last.Age - first.Age)
            : double.NaN;
        var inDays = life.Clock != ComponentSettings.Calendar && days >= 1 ? $"about {Words.Count((long)LifeParts.Rough(days), "day")}" : null;
        return Parts.Figure("Due in", view.Amount(LifeParts.Rough(units), life.Clock), inDays);
    }
}
