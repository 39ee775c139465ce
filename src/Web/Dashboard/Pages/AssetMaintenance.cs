using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Reports;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>An asset's work orders, newest first, beside the form that adds or corrects one.</summary>
internal static class AssetMaintenance
{
    private const int UsuallyShown = 12;

    public static string Describe(MaintenanceAction action) => action switch
    {
        MaintenanceAction.Planned => "Replaced before failure",
        MaintenanceAction.Failure => "Failed, and replaced",
        MaintenanceAction.FoundFailed => "Found failed, and replaced",
        MaintenanceAction.Inspected => "Inspected, and working",
        MaintenanceAction.Install => "Installed",
        _ => "Removed, and not replaced",
    };

    public static Html Section(
        View view, AssetHistory history, List<ReplayedLife> replayed, IReadOnlyList<LifeStatus> running, WorkOrderForm? refused)
    {
        var shown = history.WorkOrders.Reverse().Take(view.Call.Text("orders") == "all" ? int.MaxValue : UsuallyShown).ToList();
        var more = Parts.If(shown.Count < history.WorkOrders.Count, Html.Of($"""
            <p><a href="{view.Here(("orders", "all"))}#maintenance">Show all {history.WorkOrders.Count:N0}</a></p>
            """));
        var timeline = shown.Count > 0
            ? Parts.Card(Html.Of($"""<ol class="timeline">{shown.Select(order => Entry(view, order, replayed))}</ol>{more}"""))
            : Parts.Empty("No work orders yet.", Parts.Sentence("Record one here, or load them with `survival import --maintenance`."));
        var form = WorkOrderForm.IsOffered(view)
            ? (refused ?? WorkOrderForm.For(view, history, running)).ToHtml(view, history, running)
            : Parts.Empty("Nothing can be recorded here.", Parts.Sentence(view.Fleet.Components.Count == 0
                ? "Store a fleet file first."
                : "You can only read. Recording a replacement needs the scope `ingest` or `admin` as well."));
        return Parts.Section("maintenance", "Maintenance", Html.Of($"""<div class="split">{timeline}{form}</div>"""));
    }

    private static Html Entry(View view, WorkOrder order, List<ReplayedLife> replayed)
    {
        var ended = replayed.Find(
            life => life.Component == order.Component && life.Position == (order.Position ?? life.Position) && life.EndedAt == order.Time);
        string?[] details =
        [
            ended?.Age is { } age && double.IsFinite(age) ? $"lasted {view.Amount(age, ended.Clock)}" : null,
            order.Meter is { } meter ? $"meter {Words.Number(meter)}" : null,
            order.Id,
        ];
        var tone = order.Action switch
        {
            MaintenanceAction.Failure or MaintenanceAction.FoundFailed => "due",
            MaintenanceAction.Planned => "ok",
            _ => "silent"
        };
        var name = LifeParts.Name(order.Component, order.Position);
        var correct = Parts.If(WorkOrderForm.IsOffered(view), Html.Of($"""
            <a href="{view.Here(("correct", WorkOrderEntry.KeyOf(order)))}#work-order">Correct{Parts.Unseen($" {name}, {view.Local(order.Time)}")}</a>
            """));
        return Html.Of($"""
            <li class="{tone}">{view.Time(order.Time)}<div><b>{name}</b> {Describe(order.Action).ToLowerInvariant()}
            <small>{string.Join(" · ", details.OfType<string>())}</small></div>{correct}</li>
            """);
    }
}
