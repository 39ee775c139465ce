using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Access;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>What to do next, for a fleet that lacks a fleet file, records or a model.</summary>
internal static class NextSteps
{
    public static Html Setup(View view)
    {
        var hasRecords = view.Call.Read(session => session.AssetCount()) > 0;
        Html[] steps =
        [
            Step(
                view.Fleet.Components.Count > 0, "Describe the fleet",
                    "Name the components and what a replacement costs. Survival drafts the file from your data.",
                "survival init --telemetry telemetry.csv --maintenance maintenance.csv\nsurvival import --fleet fleet.yaml"),
            Step(
                hasRecords, "Load its history", "Import files, or post records to `/v1/telemetry` and `/v1/maintenance`.",
                "survival import --telemetry telemetry.csv --maintenance maintenance.csv"),
            Step(view.Rules.Models.Count > 0, "Fit the models",
                "A component needs five failures to learn from. After this, it is refitted every night.", "survival refit"),
        ];
        var unmatched = Parts.If(hasRecords && view.Fleet.Components.Count > 0, Parts.Note(Parts.Sentence(
            "Records are stored, but no part is running. Check that the assets report each component's `clock`, and match its `appliesTo`.")));
        return Html.Of($"""
            {unmatched}<ol class="card steps">{steps}</ol>
            <p class="quiet">Give each command the same storage as this service. This page follows along. To look around first,
            run <code>survival demo</code>.</p>
            """);
    }

    /// <summary>Says which components have no model, and offers to fit them.</summary>
    public static Html WithoutModel(View view, string? only = null)
    {
        var names = view.Fleet.Components.Keys.Where(name => name == (only ?? name) && !view.Rules.Models.ContainsKey(name)).ToList();
        if (names.Count == 0)
            return default;
        var status = view.Call.Service<RequestedRefit>().Status();
        var tried = status.Components.Where(result => result.Reason is not null && names.Contains(result.Component)).Take(3)
            .Select(result => Html.Of($"<small>{result.Component}: {Parts.Sentence(result.Reason)}</small>"));
        return Parts.Note(Html.Of($"""
            <p><strong>No model yet for {string.Join(", ", names)}.</strong>
            Once there are five failures on record, run <code>survival refit</code> or wait for the nightly one.{tried}
            </p>{RefitButton(view, status, only)}
            """));
    }

    public static Html RefitButton(View view, RefitStatus status, string? component) => status.State == RefitState.Running
        ? Html.Trusted("""<span class="badge unscored" data-waiting>Refitting…</span>""")
        : view.Button(Links.To("refit", ("component", component)), "Refit now", Scope.Admin);

    private static Html Step(bool isDone, string title, string text, string command) => Html.Of($"""
        <li class="{(isDone ? "done" : "")}"><h2>{title}{Parts.If(isDone, Parts.Badge("ok", "Done"))}</h2>
        {Parts.If(!isDone, Html.Of($"<p>{Parts.Sentence(text)}</p><pre>{command}</pre>"))}</li>
        """);
}
