using Survival.Contracts;
using Survival.Core;
using Survival.Reports;
using Survival.Storage.Tables;

namespace Survival.Web.Dashboard.Pages;

/// <summary>What must be replaced, how soon, and why.</summary>
internal static class FleetPage
{
    private const int PageSize = 50;

    private static readonly (LifeState State, string Meaning)[] Tiles =
    [
        (LifeState.Due, "Replace now"), (LifeState.Upcoming, "Plan and order parts"), (LifeState.Silent, "Telemetry has stopped"),
        (LifeState.Ok, "Nothing to do"), (LifeState.Unscored, "Waiting for a model"),
    ];

    private static readonly (LifeOrder Order, string Text)[] Orders =
    [
        (LifeOrder.Urgency, "Most urgent first"), (LifeOrder.Wear, "Most worn first"), (LifeOrder.LifeLeft, "Least life left first"),
        (LifeOrder.Age, "Oldest first"), (LifeOrder.Asset, "By asset"),
    ];

    public static LifeRanking RankingOf(View view) => new(
        new LifeQuery(view.Now) { Component = view.Call.Text("component"), State = view.Call.Choice<LifeState>("state") },
        view.Call.Text("search")?.Trim() is { Length: > 0 } search ? search : null,
        view.Call.Choice<LifeOrder>("sort") ?? LifeOrder.Urgency);

    public static Page Of(View view)
    {
        var (ranking, page) = (RankingOf(view), Parts.PageNumber(view));
        var (counts, lives) =
            view.Call.Read(session => (ranking.Count(session), ranking.Read(session, (page - 1L) * PageSize, PageSize, life => life)));
        var isNarrowed = ranking.Search is not null || ranking.Filter.Component is not null;
        if (counts.Of(null) == 0 && !isNarrowed)
            return new Page("Fleet", Links.Fleet,
                Html.Of($"{Parts.Heading("Fleet", Html.Of($"No parts are running yet. Three steps get you there."))}{NextSteps.Setup(view)}"));

        var list = lives.Count > 0
            ? Table(view, ranking.Order, lives)
            : Parts.Empty("No parts match.", Html.Of($"""<a href="{Links.Fleet}">Show the whole fleet</a>"""));
        var tiles = Tiles.Where(tile => tile.State != LifeState.Unscored || counts.Unscored > 0)
            .Select(tile => Tile(view, tile.State, tile.Meaning, counts, ranking));
        return new Page("Fleet", Links.Fleet, Html.Of($"""
            {Parts.Heading("Fleet", Summary(counts, isNarrowed))}<div id="advice">{NextSteps.WithoutModel(view, ranking.Filter.Component)}</div>
            <nav class="tiles" aria-label="States">{tiles}</nav>
            <div class="toolbar" id="toolbar">
            {Filters(view, ranking)}<a class="button" href="{view.Like("lives.csv", ("page", null))}" download>Download CSV</a></div>
            {list}{Parts.Pager(view, page, PageSize, counts.Of(ranking.Filter.State))}
            """));
    }

    private static Html Summary(StateCounts counts, bool isNarrowed)
    {
        var lead = counts switch
        {
            { Due: > 0, Upcoming: > 0 } => $"Replace {Words.Count(counts.Due, "part")} now, and plan for {counts.Upcoming:N0} more.",
            { Due: > 0 } => $"Replace {Words.Count(counts.Due, "part")} now.",
            { Upcoming: > 0 } => $"Nothing is due. Plan for {Words.Count(counts.Upcoming, "part")}.",
            _ => "Nothing is due.",
        };
        return Html.Of($"<strong>{lead}</strong> {Words.Count(counts.Of(null), "running part")} {(isNarrowed ? "in this view" : "in all")}.");
    }

    /// <summary>A count that filters by its state, and when chosen again stops filtering.</summary>
    private static Html Tile(View view, LifeState state, string meaning, StateCounts counts, LifeRanking ranking)
    {
        var isChosen = ranking.Filter.State == state;
        return Html.Of($"""
            <a class="card tile {Words.Of(state)}{(counts.Of(state) == 0 ? " none" : "")}" id="tile-{Words.Of(state)}"
             href="{view.Here(("state", isChosen ? null : Words.Of(state)), ("page", null))}"{Parts.Current(isChosen)}>
            {LifeParts.State(state)}<b>{counts.Of(state):N0}</b><small>{(isChosen ? "Showing only these ✕" : meaning)}</small></a>
            """);
    }

    private static Html Filters(View view, LifeRanking ranking)
    {
        var components = view.Fleet.Components.Keys.Select(name => Parts.Option(name, name, ranking.Filter.Component));
        var orders =
            Orders.Select(order => Parts.Option(order.Order == LifeOrder.Urgency ? "" : Words.Of(order.Order), order.Text, view.Call.Text("sort")));
        return Html.Of($"""
            <form class="filters" role="search" action="{Links.Fleet}" data-keep data-filters>
            <input type="search" name="search" value="{ranking.Search}" maxlength="{Limits.NameLength}" placeholder="Search assets"
            aria-label="Search assets" aria-keyshortcuts="/">
            <select name="component" aria-label="Component"><option value="">All components</option>{components}</select>
            <select name="sort" aria-label="Order">{orders}</select>
            <input type="hidden" name="state" value="{view.Call.Text("state")}"><button class="without-script">Apply</button></form>
            """);
    }

    private static Html Table(View view, LifeOrder order, List<LifeStatus> lives)
    {
        var longest = lives.GroupBy(life => life.Clock).ToDictionary(
            clock => clock.Key, clock => clock.Max(life => life.RemainingLife?.P90 ?? life.RemainingLife?.P50 ?? life.RemainingLife?.P10) ?? 0);
        var rows = lives.Select(life => Html.Of($"""
            <tr id="life-{StableId.Of(life.Asset, life.Component, life.Position)}" class="{Words.Of(life.State)}">
            <td class="state">{LifeParts.State(life.State)}</td><th scope="row" class="asset">{LifeParts.AssetLink(life.Asset)}</th>
            <td class="part"><a class="subtle" href="{Links.Component(life.Component)}">{LifeParts.Name(life)}</a></td>
            <td class="wear" data-label="Wear or risk">{LifeParts.WearBar(view, life)}</td>
            <td class="left" data-label="Life left">{LifeParts.RangeBar(view, life, longest[life.Clock])}</td>
            <td class="number age">{view.Amount(life.Age, life.Clock)}</td><td class="why">{LifeParts.Why(view, life)}</td></tr>
            """));
        return Html.Of($"""
            <div class="card list"><table class="lives"><caption class="unseen">Running parts</caption><thead><tr>
            {Column(LifeOrder.Urgency, "State")}{Column(LifeOrder.Asset, "Asset")}
            <th scope="col">Component</th>{Column(LifeOrder.Wear, "Wear or risk")}
            {Column(LifeOrder.LifeLeft, "Life left")}{Column(LifeOrder.Age, "Age")}<th scope="col">Top reason</th></tr></thead>
            <tbody>{rows}</tbody></table></div>
            <p class="quiet key">A part is due once its wear, its risk or its age limit reaches 100%; the bar shows the nearest.
            Life left is the median, and the range that holds eight lives in ten.</p>
            """);

        Html Column(LifeOrder by, string text)
        {
            var sorted =
                Parts.If(by == order, Html.Of($" aria-sort=\"{(by is LifeOrder.Asset or LifeOrder.LifeLeft ? "ascending" : "descending")}\""));
            var link = view.Here(("sort", by == LifeOrder.Urgency ? null : Words.Of(by)), ("page", null));
            return Html.Of($"""<th scope="col" class="{(
                by == LifeOrder.Age ? "number" : "")}"{sorted}><a class="subtle" href="{link}">{text}</a></th>""");
        }
    }
}
