using Survival.Contracts;
using Survival.Core;
using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Access;

namespace Survival.Web.Dashboard.Pages;

/// <summary>Alerts, with how far each has got at each sink.</summary>
internal static class AlertsPage
{
    private const int PageSize = 50;

    private enum Shown
    {
        Open,
        Acknowledged,
        Cleared,
        All,
    }

    public static Page Of(View view)
    {
        var shown = view.Call.Choice<Shown>("show") ?? Shown.Open;
        var query = new AlertQuery
        {
            Asset = view.Call.Text("asset"),
            Status = Words.Parse<AlertStatus>(Words.Of(shown)),
            Limit = PageSize,
            Cursor = view.Call.NumberCursor()
        };
        var (rows, next, open, seen) = view.Call.Read(session =>
        {
            var page = session.Alerts(query);
            return (
                page.Alerts.Select(alert => (Alert: alert, Deliveries: session.Deliveries(alert.Id))).ToList(), page.Next,
                session.AlertCount(AlertStatus.Open), session.AlertCount(AlertStatus.Acknowledged));
        });

        var summary = query.Asset is { } asset
            ? Html.Of($"""Only those of {LifeParts.AssetLink(asset)}. <a href="{view.Here(
                ("asset", null), ("cursor", null))}">Show every asset's</a>""")
            : Html.Of($"<strong>{open:N0} open</strong> and {seen:N0} acknowledged. An alert stands until its part is replaced.");
        var tabs = Parts.Tabs("Status", Enum.GetValues<Shown>().Select(tab =>
            (tab.ToString(), view.Here(("show", tab == Shown.Open ? null : Words.Of(tab)), ("cursor", null)), tab == shown)));
        var pager = Parts.If(next is not null || query.Cursor is not null, Html.Of($"""
            <nav class="pager" aria-label="Pages">
            {Parts.If(query.Cursor is not null, Html.Of($"""<a class="button" href="{view.Here(("cursor", null))}">Newest</a>"""))}
            {Parts.If(next is not null, Html.Of($"""<a class="button" rel="next" href="{view.Here(("cursor", next))}">Older</a>"""))}</nav>
            """));
        return new Page("Alerts", "alerts",
            Html.Of($"{Parts.Heading("Alerts", summary, tabs)}{(rows.Count > 0 ? Table(view, rows) : Nothing(view, shown))}{pager}"));
    }

    private static Html Nothing(View view, Shown shown) => Parts.Empty(
        shown == Shown.All ? "No alerts." : $"No {Words.Of(shown)} alerts.",
        view.Rules.Models.Count > 0 || view.Fleet.Components.Values.Any(component => component.MaxAge is not null)
            ? Html.Of($"New ones appear here as they are raised.")
            : Html.Of($"""Alerts need a model or a <code>maxAge</code>. See <a href="{Links.Fleet}">what to do next</a>."""));

    private static Html Table(View view, List<(Alert Alert, List<DeliveryStatus> Deliveries)> rows)
    {
        var hasSinks = rows.Exists(row => row.Deliveries.Count > 0);
        var unsent = Parts.If(!hasSinks, Html.Trusted("""
            <p class="quiet key">These went to no sink. Set a webhook, Kafka or RabbitMQ to have alerts delivered to other systems.</p>
            """));
        return Html.Of($"""
            <div class="card list"><table class="alerts"><caption class="unseen">Alerts, newest first</caption><thead><tr><th scope="col">Kind</th>
            <th scope="col">Asset</th>
            <th scope="col">Component</th><th scope="col">Raised</th>
            <th scope="col">Why</th>{Parts.If(hasSinks, Html.Trusted("<th scope=\"col\">Delivery</th>"))}
            <th scope="col">Status</th></tr></thead><tbody>{rows.Select(row => Row(view, row.Alert, hasSinks ? row.Deliveries : null))}
            </tbody></table></div>{unsent}
            """);
    }

    private static Html Row(View view, Alert alert, List<DeliveryStatus>? deliveries)
    {
        var state = alert.Kind == AlertKind.ReplacementDue ? LifeState.Due : LifeState.Upcoming;
        var trigger = alert.Trigger switch { Trigger.Wear => "Wear", Trigger.Risk => "Risk", _ => "Age" }
            + (state == LifeState.Due ? " reached" : " was nearing") + (alert.Trigger == Trigger.Limit ? " the limit" : " its threshold");
        var status = alert.Status == AlertStatus.Open && view.Caller.May(Scope.Admin)
            ? view.Button(Links.To("acknowledge", ("id", alert.Id)), "Acknowledge", Scope.Admin, $"{alert.Asset}, {LifeParts.Name(alert)}")
            : Html.Of($"{alert.Status}");
        var sinks = deliveries is null
            ? default
            : Html.Of($"""<td class="sinks">{deliveries.GroupBy(delivery => delivery.Sink).Select(sink => Sink(view, [.. sink]))}</td>""");
        return Html.Of($"""
            <tr id="alert-{alert.Id}" class="{(alert.Status == AlertStatus.Open ? Words.Of(state) : "")}"><td class="state">{LifeParts.State(state)}
            </td>
            <th scope="row" class="asset">{LifeParts.AssetLink(alert.Asset)}</th><td class="part">{LifeParts.Name(alert)}</td>
            <td class="when">{view.Ago(alert.Time)}<small>{view.Time(alert.Time)}</small></td>
            <td class="why">{trigger} at {view.Amount(alert.Age, alert.Clock)}.<small>
            {(alert.Reasons is [var top, ..] ? LifeParts.Reason(top) : default)}</small></td>
            {sinks}<td class="status">{status}</td></tr>
            """);
    }

    /// <summary>The first of the alert's events that the sink lacks, or else the last that it took.</summary>
    private static Html Sink(View view, List<DeliveryStatus> events)
    {
        var delivery = events.Find(each => each.State != DeliveryState.Delivered) ?? events[^1];
        var (tone, word) = delivery switch
        {
            { State: DeliveryState.Delivered } => ("ok", "delivered"),
            { State: DeliveryState.Abandoned } => ("due", "given up"),
            { LastError: not null } => ("upcoming", "retrying"),
            _ => ("unscored", "waiting"),
        };
        var retry = delivery.NextAttemptAt is { } next ? $" Next at {view.Local(next, "HH:mm")}." : "";
        var trouble = Parts.If(
            tone is "due" or "upcoming", Html.Of($"<small>{Words.Count(delivery.Attempts, "attempt")}. {delivery.LastError}{retry}</small>"));
        return Html.Of($"""<div class="sink {tone}">{delivery.Sink}: {(
            delivery.Type == ReplacementCleared.EventType ? "clearing " : "")}{word}{trouble}</div>""");
    }
}
