using Survival.Core;
using Survival.Core.Records;
using Survival.Reports;
using Survival.Reports.Charts;
using Survival.Storage.Tables;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>Whether the data are arriving, and what is wrong with them.</summary>
internal static class DataPage
{
    private const int ShortList = 10;
    private const int PageSize = 25;
    private const int LongestRecordShown = 2000;

    public static async Task<Page> OfAsync(View view)
    {
        var (page, volumes) = (Parts.PageNumber(view), view.Call.Service<Insights>().Volumes.GlanceAsync(view.Call.Aborted));
        var (assets, lastReading, rejected) =
            view.Call.Read(session => (session.AssetCount(), session.Counter("last_reading"), session.RejectedCount()));
        if (assets == 0 && rejected == 0)
            return new Page("Data", "data", Html.Of($"{Parts.Heading("Data", Html.Of($"No records have arrived yet."))}{NextSteps.Setup(view)}"));

        var (silent, silentCount) = view.Call.Read(session => session.SilentAssets(view.Now, ShortList));
        var summary = lastReading > 0 ? Html.Of($"The latest reading is from <strong>{view.Ago(Ticks.ToTime(lastReading))}</strong>.")
            : Html.Of($"No telemetry yet.");
        var rate = view.Call.Service<ArrivalRate>().PerMinute();
        var figures = Parts.Card(Html.Of($"""
            <dl class="figures large">{Parts.Figure("Records in the last minute", $"{rate:N0}", "taken in by this process")}
            {Parts.Figure("Assets", $"{assets:N0}", "named by any record")}
            {Parts.Figure("Silent assets", $"{silentCount:N0}", "whose telemetry has stopped")}
            {Parts.Figure("Rejected", $"{rejected:N0}", "records and single values")}</dl>
            """));
        var body = Html.Of($"""
            {Parts.Heading("Data", summary)}{figures}{Parts.Section("rates", "Ingest", Rates(view, await volumes))}
            <div class="split even">{Silent(view, silent, silentCount)}{Resets(view)}</div>{Rejected(view, page, rejected)}
            """);
        return new Page("Data", "data", body) { RefreshSeconds = 10 };
    }

    private static Html Rates(View view, List<PeriodVolume>? volumes)
    {
        if (volumes is null)
            return Parts.Working;
        if (volumes.Count == 0)
            return Parts.Empty("No readings yet.", Parts.Sentence("Post them to `/v1/telemetry`, or load them with `survival import --telemetry`."));

        // A period in which nothing came is a gap in the bars.
        var (period, byPeriod) = (view.Fleet.Period, volumes.ToDictionary(volume => volume.Period));
        var periods = Enumerable.Range(0, Insights.VolumePeriods).Select(back => volumes[^1].Period - back).Reverse().ToList();
        var each = period == TimeSpan.FromDays(1) ? "day" : Words.Duration(period);
        Chart[] charts =
            [ChartOf($"Measurements each {each}", volume => volume.Measurements), ChartOf($"Assets reporting each {each}", volume => volume.Assets)];
        return Html.Of($"""<div class="split even">{charts.Select(chart => Parts.Card(Html.Of($"""
            <div class="wide-only">{Parts.Draw(chart, 200, 640)}</div><div class="narrow-only">{Parts.Draw(chart, 200)}</div>
            """)))}</div>""");

        Chart ChartOf(string title, Func<PeriodVolume, double> count) => new(title, new Axis("", AxisScale.Time), new Axis("") { Min = 0 },
        [
            new Bars([.. periods.Select(number => (
                Axis.ValueOf(Ticks.ToTime(Ticks.StartOf(number, period)) + (period / 2)),
                    byPeriod.TryGetValue(number, out var volume) ? count(volume) : 0))])
            { Emphasis = Emphasis.Faint },
        ]);
    }

    private static Html Silent(View view, List<string> assets, long total)
    {
        var rows = view.Call.Read(session => assets.ConvertAll(asset => (Asset: asset, Last: session.LastReadingOf(asset))))
            .Select(silent => Html.Of($"""
            <tr><th scope="row">{LifeParts.AssetLink(silent.Asset)}</th><td>{view.Time(silent.Last)}</td>
            <td>{(silent.Last is { } last ? view.Ago(last) : default)}</td></tr>
            """));
        return Parts.Section(
            "silent", "Silent assets",
            total > 0 ? Parts.Table("Those that fell silent last", ["Asset", "Last reading", "Since"], rows)
                : Parts.Empty("None.", Html.Of($"Every asset with telemetry is reporting.")),
            Parts.If(total > assets.Count, Html.Of($"""<a href="{Links.To(Links.Fleet, ("state", "silent"))}">See all their parts</a>""")));
    }

    private static Html Resets(View view)
    {
        var most = view.Call.Text("resets") == "more" ? 1000 : ShortList;
        var resets = view.Call.Read(session => session.Findings(kind: FindingKind.MeterReset, limit: most + 1));
        var rows = resets.Take(most).Select(
            reset => Html.Of($"""<tr><th scope="row">{LifeParts.AssetLink(reset.Asset)}</th><td class="prose">{reset.Finding.Reason}</td></tr>"""));
        return Parts.Section(
            "resets", "Meter resets",
            resets.Count > 0 ? Parts.Table("The latest resets", ["Asset", "What happened"], rows)
                : Parts.Empty("None.", Html.Of($"No counter has been replaced, reset or wrapped.")),
            Parts.If(most == ShortList && resets.Count > most, Html.Of($"""<a href="{view.Here(("resets", "more"))}#resets">Show more</a>""")));
    }

    private static Html Rejected(View view, int page, long total)
    {
        var rows = view.Call.Read(session => session.Rejected(asset: null, PageSize, (page - 1L) * PageSize).ConvertAll(record =>
        {
            // An asset whose only record was rejected has no page.
            var asset = record.Asset is { } name && session.HasAsset(name)
                ? LifeParts.AssetLink(name)
                : Html.Of($"""<span class="name">{record.Asset ?? "–"}</span>""");
            var text = record.Record is { Length: > LongestRecordShown } whole ? whole[..LongestRecordShown] + "…" : record.Record;
            return Html.Of($"""
                <tr><th scope="row">{asset}</th>
                <td class="prose">{Parts.Sentence(record.Reason)}
                {Parts.If(text is not null, Html.Of($"<details><summary>The record</summary><pre>{text}</pre></details>"))}</td>
                <td>{view.Time(record.Time)}</td><td>{(record.Scope == RejectionScope.Record ? "Whole record" : "One value")}</td>
                <td class="source">{record.File ?? Words.Of(record.Kind)}
                {Parts.If(record.Line is not null, Html.Of($"<small>line {record.Line:N0}</small>"))}</td></tr>
                """);
        }));
        return Parts.Section("rejected", "Rejected records", total == 0
            ? Parts.Empty("None.", Html.Of($"Every record was applied, or was a repeat."))
            : Html.Of($"""{Parts.Table("Newest first", ["Asset", "Reason", "Time", "Set aside", "From"], rows)}{Parts.Pager(
                view, page, PageSize, total, "#rejected")}"""));
    }
}
