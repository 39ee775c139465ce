using Survival.Contracts;
using Survival.Core;
using Survival.Reports;

namespace Survival.Web.Dashboard;

/// <summary>A life's figures as they appear on every page.</summary>
internal static class LifeParts
{
    public static string Name(string component, string? position) => position is null ? component : $"{component} ({position})";

    public static string Name(LifeStatus life) => Name(life.Component, life.Position);

    public static string Label(LifeState state) => state == LifeState.Ok ? "OK" : state.ToString();

    public static Html State(LifeState state) => Parts.Badge(Words.Of(state), Label(state));

    public static Html AssetLink(string asset) => Html.Of($"""<a class="name" href="{Links.Asset(asset)}">{asset}</a>""");

    /// <summary>The share of the way to the nearest trigger. Where that is not wear, it says which, and gives the wear too.</summary>
    public static Html WearBar(View view, LifeStatus life)
    {
        (string Trigger, double? Share)[] triggers =
        [
            ("wear", life.Wear),
            ("risk", life.HazardRate / view.Rules.Models.GetValueOrDefault(life.Component)?.Model.Policy.RiskThreshold),
            ("limit", life.Age / view.Fleet.Components.GetValueOrDefault(life.Component)?.MaxAge),
        ];
        if (triggers.MaxBy(trigger => trigger.Share) is not (var nearest, >= 0 and double share))
            return Html.Of($"""<span class="quiet">{(life.Model is null ? "No model yet" : "Runs to failure")}</span>""");
        var caption = nearest != "wear" && life.Wear is { } wear ? $"{nearest}; wear {Share(wear)}" : nearest;

        // The track is longer than the way to the threshold, so that a part well past it looks so.
        return Html.Of($"""
            <span class="gauge {Words.Of(life.State)}"><svg viewBox="0 0 125 12" preserveAspectRatio="none" aria-hidden="true">
            <rect class="track" y="3" width="125" height="6"/><rect class="fill" y="3" width="{Math.Clamp(100 * share, 1, 125):0.#}" height="6"/>
            <path class="tick" d="M100 0V12"/></svg><b>{Share(share)}</b><small>{caption}</small></span>
            """);
    }

    /// <param name="longest">What the full width stands for. The scale is a square root, which leaves room to tell the short lives apart.</param>
    public static Html RangeBar(View view, LifeStatus life, double longest)
    {
        if (life.RemainingLife is not { P10: { } low } left)
            return Html.Trusted("""<span class="quiet">–</span>""");
        return Html.Of($"""
            <span class="gauge range"><svg viewBox="0 0 125 12" preserveAspectRatio="none" aria-hidden="true">
            <path class="base" d="M0 6H125"/><rect class="span" x="{At(low):0.#}" y="3" width="{Math.Max(1, At(left.P90) - At(low)):0.#}" height="6"/>
            <path class="median" d="M{At(left.P50):0.#} 0V12"/></svg><b>{Median(view, life)}</b><small>{Range(view, life)}</small></span>
            """);

        double At(double? units) => 1 + (123 * Math.Sqrt(Math.Clamp((units ?? longest) / Math.Max(longest, double.Epsilon), 0, 1)));
    }

    public static string Median(View view, LifeStatus life) => life.RemainingLife switch
    {
        { P50: { } median } => view.Amount(Rough(median), life.Clock),
        { P10: not null } => "Long",
        _ => "–",
    };

    public static string? Range(View view, LifeStatus life) => life.RemainingLife switch
    {
        { P10: { } low, P90: { } high } => $"{Words.Number(Rough(low))} to {view.Amount(Rough(high), life.Clock)}",
        { P10: { } low } => $"{view.Amount(Rough(low), life.Clock)} or more",
        _ => null,
    };

    /// <summary>With the signal's name in bold, so that a column of reasons can be skimmed.</summary>
    public static Html Reason(Reason reason) => reason.Text.Split(reason.Signal, 2) is [var before, var after]
        ? Html.Of($"{before}<b>{reason.Signal}</b>{after}")
        : Html.Of($"{reason.Text}");

    /// <summary>The top reason, or for a pressing life that has none, the trigger.</summary>
    public static Html Why(View view, LifeStatus life)
    {
        var limit = view.Fleet.Components.GetValueOrDefault(life.Component)?.MaxAge;
        return life switch
        {
            _ when life.Age >= limit => Html.Of($"It has reached the <b>limit</b> of {view.Amount(limit, life.Clock)}."),
            { State: LifeState.Silent } => Html.Of($"Its telemetry has stopped. These figures are from the last reading."),
            { Reasons: [var top, ..] } => Reason(top),
            { State: LifeState.Ok or LifeState.Unscored } => default,
            _ when life.Age / limit > (life.Wear ?? 0) => Html.Of($"It is nearing the <b>limit</b> of {view.Amount(limit, life.Clock)}."),
            _ => Html.Of($"Its <b>age</b> and use so far. No signal stands out."),
        };
    }

    /// <summary>Two significant digits, which is all that a forecast of life is good for.</summary>
    public static double Rough(double value) => value < 1 ? Math.Round(value / 0.01) * 0.01 : Words.TwoDigits(value);

    public static string Money(double amount) => Rough(amount) switch
    {
        >= 1e9 and var rough => $"{Words.Number(rough / 1e9)} billion",
        >= 1e6 and var rough => $"{Words.Number(rough / 1e6)} million",
        var rough => Words.Number(rough),
    };

    /// <summary>Rounded down, so that 100% is never shown for a life that is not there yet.</summary>
    private static string Share(double share) => share >= 1000 ? ">1,000×" : share >= 10 ? $"{share:0}×" : $"{Math.Floor(100 * share):0}%";
}
