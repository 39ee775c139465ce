using System.Globalization;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Features;
using Survival.Contracts;
using Survival.Core;
using Survival.HazardScorer;
using Survival.Refit.Results;
using Survival.Reports;
using Survival.Web.Access;
using Survival.Web.Api;

namespace Survival.Web.Dashboard;

/// <summary>One request for a page: who is looking, and how this fleet's units and times are written.</summary>
internal sealed class View
{
    private Html? _token;

    public View(HttpContext context)
    {
        Call = new Call(context);
        (Now, Rules) = (Call.Now, Call.Store.Rules());
        Zone = TimeZoneInfo.TryFindSystemTimeZoneById(Fleet.TimeZone, out var zone) ? zone : TimeZoneInfo.Utc;
    }

    public Call Call { get; }

    public DateTimeOffset Now { get; }

    public ScoringRules Rules { get; }

    public FleetSettings Fleet => Rules.Fleet;

    public TimeZoneInfo Zone { get; }

    public Caller Caller => Call.Context.Features.GetRequiredFeature<Caller>();

    /// <summary>The hidden field without which a form is refused.</summary>
    public Html Token =>
        _token ??= Html.Of($"""<input type="hidden" name="token" value="{Call.Service<IAntiforgery>().GetAndStoreTokens(Call.Context)
            .RequestToken}">""");

    /// <summary>A link to this page, with some parameters changed or, where null, dropped.</summary>
    public string Here(params (string Name, object? Value)[] changes) => Like(Links.PageOf(Call.Context.Request), changes);

    /// <summary>A link to another page, with this one's parameters.</summary>
    public string Like(string page, params (string Name, object? Value)[] changes) => Links.To(page,
    [
        .. Call.Context.Request.Query.Where(
            kept => kept.Key != "done" && kept.Key.All(char.IsAsciiLetter) && kept.Value != "" && changes.All(change => change.Name != kept.Key))
            .Select(kept => (kept.Key, (object?)kept.Value.ToString())),
        .. changes,
    ]);

    public string Unit(string clock) => Advice.UnitOf(Fleet, clock);

    public string Amount(double? value, string clock) =>
        value is { } amount && double.IsFinite(amount) ? $"{Words.Number(amount)}\u00a0{Unit(clock)}" : "–";

    public string Local(DateTimeOffset time, string format = "yyyy-MM-dd HH:mm") =>
        TimeZoneInfo.ConvertTime(time, Zone).ToString(format, CultureInfo.InvariantCulture);

    public Html Time(DateTimeOffset? time, string format = "yyyy-MM-dd HH:mm") =>
        time is { } known ? Html.Of($"""<time datetime="{known.UtcDateTime:s}Z">{Local(known, format)}</time>""") : Html.Of($"–");

    public Html Date(DateTimeOffset? time) => Time(time, "yyyy-MM-dd");

    public Html Ago(DateTimeOffset time)
    {
        var text = (Now - time) switch
        {
            { TotalMinutes: < 1 } => "just now",
            { TotalHours: < 1 } span => $"{span.Minutes} min ago",
            { TotalDays: < 2 } span => $"{(int)span.TotalHours} h ago",
            var span => $"{span.Days:N0} days ago",
        };
        return Html.Of($"""<time datetime="{time.UtcDateTime:s}Z" title="{Local(time)}">{text}</time>""");
    }

    /// <summary>A button that posts, and comes back to this page. Somebody who may not use it does not see it.</summary>
    public Html Button(string action, string label, Scope needs, string? describes = null) => !Caller.May(needs) ? default : Html.Of($"""
        <form method="post" action="{action}">{Token}<input type="hidden" name="back" value="{Here()}">
        <button>{label}{Parts.Unseen(describes is null ? "" : $" {describes}")}</button></form>
        """);
}
