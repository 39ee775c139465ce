using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;
using Survival.Reports;
using Survival.Reports.Charts;

namespace Survival.Web.Dashboard.Pages;

/// <summary>An asset's signals and event codes over time, one small chart each.</summary>
internal static class AssetSignals
{
    private const int PageSize = 24;
    private const int UsualPeriods = 90;
    private const int MostMarkers = 40;
    private const int AllDays = 99_999;

    private static readonly (string Text, int Days)[] Spans =
        [("Day", 1), ("Week", 7), ("Month", 30), ("Quarter", 90), ("Year", 365), ("All", AllDays)];

    public static Html Section(View view, AssetHistory history)
    {
        if (history.Snapshots is not [.., var latest])
        {
            return Parts.Section("signals", "Signals", Parts.Empty(
                "No telemetry yet.", Parts.Sentence("Post readings to `/v1/telemetry`, or load them with `survival import --telemetry`.")));
        }

        var period = view.Fleet.Period;
        var spans = Spans.Where(span => span.Days >= 10 * period.TotalDays).ToList();
        var days = view.Call.Number("days", 1, AllDays) ?? spans.First(span => span.Days >= UsualPeriods * period.TotalDays).Days;
        var shown = history.Snapshots.Where(snapshot => Ticks.ToDays(latest.LastTime - snapshot.LastTime) <= days).ToList();
        var signals = shown.SelectMany(snapshot => snapshot.Summaries.ToArray()).GroupBy(summary => (summary.IsEvent, summary.Name))
            .Where(signal => view.Fleet.Signals.GetValueOrDefault(signal.Key.Name)?.Kind != SignalKind.Ignore)
            .OrderBy(signal => signal.Key.IsEvent).ThenBy(signal => signal.Key.Name, StringComparer.Ordinal).ToList();

        var time = new Axis("", AxisScale.Time)
        {
            Min = At(shown[0].FirstTime) - (period.TotalDays / 2),
            Max = At(latest.LastTime) + (period.TotalDays / 2)
        };
        Mark[] replacements =
        [
            .. history.WorkOrders.Where(
                order => order.Action != MaintenanceAction.Inspected && Axis.ValueOf(order.Time) is var at && at >= time.Min && at <= time.Max)
                .Select(order => new Rule(X: Axis.ValueOf(order.Time)) { Series = 7,
                Tooltip = $"{LifeParts.Name(order.Component, order.Position)}: {Words.Of(order.Action)}" }),
        ];
        var page = Parts.PageNumber(view);
        var charts = signals.Skip((page - 1) * PageSize).Take(PageSize)
            .Select(signal => ChartOf(view, [.. signal], time))
            .Select(chart => chart with { Marks = [.. replacements, .. chart.Marks] });
        var tabs = Parts.Tabs("Span",
            spans.Select(span => (span.Text, view.Here(("days", span.Days), ("page", null)) + "#signals", span.Days == days)));
        return Parts.Section("signals", "Signals", Html.Of($"""
            {Parts.Charts(charts, 160, fourAcross: true)}
            <p class="quiet key">A line is each period's mean, and its band the lowest and highest reading. Dashed uprights are replacements.</p>
            {Parts.Pager(view, page, PageSize, signals.Count, "#signals")}
            """), tabs);
    }

    private static Chart ChartOf(View view, List<SignalSummary> periods, Axis time)
    {
        var (last, settings) = (periods[^1], view.Fleet.Signals.GetValueOrDefault(periods[0].Name) ?? new SignalSettings());
        if (last.IsEvent)
        {
            Mark counts = new Dots([.. periods.Select(period => (At(period.Last.Time), period.Sum))]) { Series = 4 };
            return new Chart(last.Name, time, new Axis("") { Min = 0 },
                [counts])
            { Description = $"{Words.Count((long)periods.Sum(period => period.Sum), "event")} in this span" };
        }

        var latest = $"Latest {Words.Number(last.Last.Value)} {settings.Unit}".TrimEnd();
        if (settings.Kind == SignalKind.Counter && periods.Count > 2)
        {
            // A running total is a ramp that shows nothing, so this is its pace. Where the meter fell, it was reset.
            List<(double X, double Y)> pace =
            [
                .. periods.Zip(periods.Skip(1), (before, after) =>
                    (X: At(after.Last.Time), Y: (after.Last.Value - before.Last.Value) / Ticks.ToDays(after.Last.Time - before.Last.Time)))
                    .Where(point => point.Y >= 0),
            ];
            return new Chart(last.Name, time, new Axis("") { Min = 0 }, [new Line(pace)]) { Description = $"{latest}; drawn as gain a day" };
        }

        List<(double X, double Y)> means = [.. periods.Select(period => (At(period.Last.Time), period.Mean))];
        Mark range = new Band([.. periods.Select(period => (At(period.Last.Time), period.Minimum.Value, period.Maximum.Value))]);
        return new Chart(
            last.Name, time, new Axis(""), [range, new Line(means), new Dots(means.Count <= MostMarkers ? means : [])])
        { Description = latest };
    }

    private static double At(long ticks) => Axis.ValueOf(Ticks.ToTime(ticks));
}
