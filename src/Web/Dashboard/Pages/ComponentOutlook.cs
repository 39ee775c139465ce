using Survival.Core;
using Survival.Refit;
using Survival.Refit.Drift;
using Survival.Refit.Forecasts;
using Survival.Reports;
using Survival.Reports.Backtests;
using Survival.Reports.Charts;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>The component page's sections on what is to come: spare parts, and whether the model still fits.</summary>
internal static class ComponentOutlook
{
    private const int MostSignals = 12;
    private const int UsualSignals = 4;

    private static readonly int[] Horizons = [30, ForecastOptions.UsualDays, 180, 365];

    public static async Task<Html> SparesAsync(View view, string component)
    {
        var days = view.Call.Number("days", 1, ForecastOptions.MostDays) ?? ForecastOptions.UsualDays;
        var forecast = await view.Call.Service<Insights>().Forecast(component, days).GlanceAsync(view.Call.Aborted);
        var tabs = Parts.Tabs("Horizon", Horizons.Select(horizon => ($"{horizon} days", view.Here(("days", horizon)) + "#spares", horizon == days)));
        return Parts.Section("spares", "Spare parts", forecast switch
        {
            null => Parts.Working,
            { Expected: null } => Parts.Empty("No forecast yet.", Parts.Sentence(forecast.Reason)),
            _ => Spares(view, forecast),
        }, Parts.If(forecast?.Expected is not null, tabs));
    }

    public static async Task<Html> DriftAsync(View view, Backtest backtest)
    {
        var drift = (await view.Call.Service<Insights>().Drift.GlanceAsync(view.Call.Aborted))?.FirstOrDefault(
            each => each.Component == backtest.Component);
        var calibration = new BacktestCharts(backtest, view.Unit(backtest.Clock)).Calibration();
        return Parts.Section("drift", "Drift and calibration", Html.Of($"""
            <div class="split level">{(drift is null ? Parts.Working : Drift(view, drift))}
            {Parts.If(calibration is not null, Parts.Card(Parts.Draw(calibration, 200)))}</div>
            """));
    }

    private static Html Spares(View view, ComponentForecast forecast)
    {
        var (weeks, time) = (forecast.ByWeek, new Axis("", AxisScale.Time));
        var weekly = new Chart("Each week", time, new Axis("Parts") { Min = 0 },
        [
            new Bars([.. weeks.Select(week => (Axis.ValueOf(week.From) + 3.5, week.Expected))]) { Label = "Expected", Emphasis = Emphasis.Faint },
            new Dots([.. weeks.Select(week => (Axis.ValueOf(week.From) + 3.5, (double)week.P90))]) { Label = "Enough nine times in ten", Series = 2 },
        ]);
        var total = new Chart("In all", time, new Axis("Parts") { Min = 0 },
        [
            new Band([.. weeks.Select(week => (End(week), (double)week.CumulativeP10, (double)week.CumulativeP90))]) { Label =
                "Expected, with 80% limits" },
            new Line([.. weeks.Select(week => (End(week), week.CumulativeExpected))]) { Label = "Expected, with 80% limits" },
        ]);
        var rows = weeks.Select(week => Html.Of($"""
            <tr><th scope="row">{view.Date(week.From)}</th><td class="number">{week.Expected:N1}</td><td class="number">{week.CumulativeExpected:N1}
            </td>
            <td class="number">{week.CumulativeP10:N0} to {week.CumulativeP90:N0}</td></tr>
            """));
        return Html.Of($"""
            <p class="lead"><strong>Expect to use {forecast.Expected:N0} in {Words.Count(forecast.Days, "day")}</strong>, if alerts are obeyed.
            A stock of {forecast.P90:N0} is enough nine times in ten. {Parts.Sentence(forecast.Reason)}</p>
            <div class="cards">{Parts.Card(Parts.Draw(weekly))}{Parts.Card(Parts.Draw(total))}
            <div class="fitted">{Parts.Table("Spare parts by week", ["Week from", "Parts>", "In all>", "80% limits>"], rows)}</div></div>
            """);

        double End(WeekForecast week) => Math.Min(Axis.ValueOf(week.From) + 7, Axis.ValueOf(forecast.From) + forecast.Days);
    }

    private static Html Drift(View view, ComponentDrift drift)
    {
        var (badge, meaning) = drift.State switch
        {
            DriftState.MoreFailures =>
                (Parts.Badge("due", "More failures than expected"), "Alerts may come too late. Find what has changed, and refit."),
            DriftState.FewerFailures =>
                (Parts.Badge("upcoming", "Fewer failures than expected"), "Alerts may come too early, or work orders are missing."),
            _ => (Parts.Badge("ok", "Steady"), "Failures agree with the model, as far as chance lets one tell."),
        };
        var signals = drift.Signals.Where((signal, i) => signal.OutOfRange || i < UsualSignals).Take(MostSignals).Select(signal =>
        {
            var range = $"{Words.Number(signal.Low)} to {Words.Number(signal.High)} {view.Fleet.Signals.GetValueOrDefault(
                signal.Signal)?.Unit}".TrimEnd();
            var verdict = signal.OutOfRange ? Parts.Badge("upcoming", "has left") : Html.Of($"keeps to");
            return Html.Of($"<li><span><b>{signal.Signal}</b> {verdict} its training range of {range}</span><b>{Words.Percent(
                signal.ShareOutside ?? 0)} outside</b></li>");
        }).ToList();
        return Parts.Card(Html.Of($"""
            <p>{badge} {meaning}</p>
            <dl class="figures">{Parts.Figure("Failures seen", $"{drift.Observed:N0}", $"since {view.Local(drift.Since, "yyyy-MM-dd")}")}
            {Parts.Figure("Expected", $"{drift.Expected:N1}",
                drift.ShareOfAssets < 1 ? $"in a sample of {Words.Percent(drift.ShareOfAssets)} of the assets" : "by the serving model")}
            {Parts.Figure("Seen ÷ expected", drift.Expected >= 1 ? $"{drift.Ratio:0.00}" : "–",
                drift.Expected >= 1 ? $"99% limits {drift.RatioLow:0.00} to {drift.RatioHigh:0.00}" : "too early to tell")}
            {Parts.Figure("Signals out of range", $"{drift.Signals.Count(signal => signal.OutOfRange):N0}", $"of {drift.Signals.Count:N0} watched")}
            </dl>
            {Parts.If(signals.Count > 0, Html.Of($"""<ul class="reasons">{signals}</ul>"""))}
            """));
    }
}
