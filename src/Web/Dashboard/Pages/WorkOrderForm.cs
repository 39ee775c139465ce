using System.Globalization;
using System.Security.Cryptography;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Access;
using Survival.Web.Api;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>The form that records, corrects or withdraws a work order, with its fields as they were typed.</summary>
/// <param name="Part">The component and position, each percent-encoded, with a slash between.</param>
/// <param name="Draft">The id for an order that is given none. Sending the form twice then records it once.</param>
internal sealed record WorkOrderForm(string Part, string Action, string Time, string Meter, string Id, string Draft, string? Error = null)
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss";

    private static readonly MaintenanceAction[] Actions =
    [
        MaintenanceAction.Planned, MaintenanceAction.Failure, MaintenanceAction.FoundFailed, MaintenanceAction.Inspected, MaintenanceAction.Install,
        MaintenanceAction.Removed,
    ];

    public static bool IsOffered(View view) => view.Caller.May(Scope.Ingest) && view.Fleet.Components.Count > 0;

    /// <summary>Filled in with the order that is to be corrected, or else set to the most urgent part.</summary>
    public static WorkOrderForm For(View view, AssetHistory history, IReadOnlyList<LifeStatus> running) =>
        Corrected(view, history.WorkOrders) is { } order
        ? new(Encode(order.Component, order.Position), Words.Of(order.Action), view.Local(order.Time, TimeFormat), $"{order.Meter}",
        order.Id ?? "", NewId())
        : new(running is [var first, ..] ? Encode(first.Component, first.Position) : "", Words.Of(Actions[0]), "", "", "", NewId());

    public static async Task SubmitAsync(Call call, IFormCollection fields)
    {
        var (view, asset) = (new View(call.Context), call.Asset());
        var form = new WorkOrderForm(
            Field("part"), Field("action"), Field("time"), Field("meter"), Field("id"), Field("draft") is { Length: > 0 } draft ? draft : NewId());
        var corrected = Corrected(view, call.Read(session => session.WorkOrders(asset)));
        var withdraws = fields.ContainsKey("withdraw");
        try
        {
            if (corrected is null && (withdraws || call.Text("correct") is not null))
                throw new InputException("That work order has been changed or withdrawn meanwhile. Look at the list, and try again.");
            var entries = call.Service<WorkOrderEntries>();
            await (corrected is null ? entries.RecordAsync(form.ToOrder(view, asset, null))
                : entries.CorrectAsync(corrected, withdraws ? null : form.ToOrder(view, asset, corrected), form.Draft));
        }
        catch (InputException mistake)
        {
            await Layout.WriteAsync(view, AssetPage.Of(view, form with { Error = mistake.Message }));
            return;
        }

        await call.Context.SeeOther(
            view.Here(("correct", null), ("done", withdraws ? "withdrawn" : corrected is null ? "recorded" : "corrected")) + "#");

        string Field(string name) => fields[name].ToString().Trim();
    }

    public Html ToHtml(View view, AssetHistory history, IReadOnlyList<LifeStatus> running)
    {
        var corrected = Corrected(view, history.WorkOrders);
        var parts = view.Fleet.Components.SelectMany(
            component => component.Value.Positions.DefaultIfEmpty().Select(position => (Component: component.Key, Position: position)))
            .Union(running.Select(life => (life.Component, life.Position)))
            .Union(corrected is null ? [] : [(corrected.Component, corrected.Position)])
            .Select(part => Parts.Option(Encode(part.Component, part.Position), LifeParts.Name(part.Component, part.Position), Part));
        var buttons = corrected is null
            ? Html.Trusted("""<button class="primary">Record</button>""")
            : Html.Of($"""
                <button class="primary">Save</button><button name="withdraw" value="yes" formnovalidate>Withdraw it</button>
                <a href="{view.Here(("correct", null))}#maintenance">Cancel</a>
                """);
        return Html.Of($"""
            <form class="card fields" id="work-order" method="post" action="{view.Here()}#work-order" data-keep>{view.Token}
            <input type="hidden" name="draft" value="{Draft}">
            <h3>{(corrected is null ? "Record a replacement" : "Correct this work order")}</h3>
            {Parts.If(Error is not null, Html.Of($"""<div class="callout due" role="alert">{Error}</div>"""))}
            <label>Part<select name="part">{parts}</select></label>
            <label>What happened<select name="action">
            {Actions.Select(action => Parts.Option(Words.Of(action), AssetMaintenance.Describe(action), Action))}</select></label>
            <label>When <small>in {view.Fleet.TimeZone}; empty for now</small><input type="datetime-local" step="1" name="time" value="{Time}">
            </label>
            <label>Meter <small>the clock's reading; optional</small><input type="number" step="any" min="0" name="meter" value="{Meter}"></label>
            <label>Work order number <small>optional</small>
            <input name="id" value="{Id}" maxlength="{Limits.NameLength}"
            autocomplete="off"{Parts.If(corrected?.Id is not null, Html.Trusted(" readonly"))}></label>
            <div class="actions">{buttons}</div></form>
            """);
    }

    private static string NewId() => "web-" + RandomNumberGenerator.GetHexString(12, lowercase: true);

    private static string Encode(string component, string? position) => $"{Uri.EscapeDataString(component)}/{Uri.EscapeDataString(position ?? "")}";

    private static WorkOrder? Corrected(View view, IEnumerable<WorkOrder> orders) =>
        view.Call.Text("correct") is { } key ? orders.FirstOrDefault(order => WorkOrderEntry.KeyOf(order) == key) : null;

    private WorkOrder ToOrder(View view, string asset, WorkOrder? corrected)
    {
        if (Part.Split('/') is not [var component, var position]
            || Words.Parse<MaintenanceAction>(Action) is not ({ } action and not MaintenanceAction.Void))
            throw new InputException("Choose the part, and what happened to it.");
        var order = new WorkOrder(asset, Uri.UnescapeDataString(component), TimeOf(view, corrected), action)
        {
            Position = position == "" ? null : Uri.UnescapeDataString(position),
            Id = corrected?.Id ?? (Id == "" ? Draft : Id),
            Meter = Meter == "" ? null
                : double.TryParse(Meter, NumberStyles.Float, CultureInfo.InvariantCulture, out var meter) ? meter
                : throw new InputException($"The meter must be a number, not '{Meter}'."),
        };
        return RecordChecks.Of(order, view.Now.UtcTicks) is { } fault ? throw new InputException(fault) : order;
    }

    private DateTimeOffset TimeOf(View view, WorkOrder? corrected)
    {
        if (Time == "")
            return view.Now;
        if (!DateTime.TryParseExact(Time, [TimeFormat, "yyyy-MM-dd'T'HH:mm"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var local))
            throw new InputException($"'{Time}' is not a time. Write it as 2026-03-01T08:15.");

        // The field shows neither fractions of a second nor which of a repeated hour is meant, so a time that was left alone is kept as it is.
        if (corrected is not null && view.Local(corrected.Time, TimeFormat) == local.ToString(TimeFormat, CultureInfo.InvariantCulture))
            return corrected.Time;
        return view.Zone.IsInvalidTime(local)
            ? throw new InputException($"The clocks in {view.Fleet.TimeZone} skipped that time. Give one before or after the change.")
            : TimeZoneInfo.ConvertTimeToUtc(local, view.Zone);
    }
}
