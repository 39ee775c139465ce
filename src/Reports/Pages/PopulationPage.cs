using Survival.Core;
using Survival.Reports.Charts;
using Survival.Reports.Population;

namespace Survival.Reports.Pages;

/// <summary>The page that <c>analyze --html</c> writes: the advice first, and then the evidence for each group, most failures first.</summary>
internal static class PopulationPage
{
    /// <summary>
    /// With more groups than this, those with the fewest failures go without charts, so that the page stays one that a browser can print.
    /// </summary>
    private const int MostCharted = 60;
    private const char NoBreakSpace = '\u00a0';

    private static readonly string[] Notes =
    [
        "A life is one part from its installation to its end. A part that was replaced unfailed, or still runs, "
            + "counts for as long as it was seen to work.",
        "The hazard rate is the rate of failure among the parts that have reached an age. Only a rising hazard makes replacement by age worthwhile.",
        "The B10 life is the age by which a tenth of the parts have failed. The best fit is the one with the lowest AIC; a gap under 2 means little.",
        "The cost rate is the long-run cost of planned replacements and failures, per unit of age. Every replacement is taken to be as good as new.",
        "Risk ranks the groups on one clock by their mean life up to an age that all of them reach. All limits are 95% limits.",
    ];

    public static string Of(Analysis analysis)
    {
        var groups = analysis.Groups.OrderByDescending(group => group.Events).ToList();
        var cox = analysis.Cox is { } pooled && groups.All(group => group.Cox is null)
            ? Html.Of($"""<section class="whole"><h2>What drives failure</h2>{Cox(pooled)}</section>""")
            : default;
        var body = Html.Of($"""
            {Page.Warnings(analysis.Warnings)}{(groups.Count > 1 ? Summary(groups, analysis.LogRank) : default)}
            {groups.Select((group, i) => Section(group, i, i < MostCharted))}{cox}
            """);
        var totals = $"{Words.Count(groups.Sum(group => group.N), "life", "lives")} and {Words.Count(groups.Sum(group => group.Events), "failure")}";
        var asOf = analysis.AsOf is { } time ? $", as of {Words.Time(time)} UTC" : "";
        return Page.Of("Life analysis", $"{totals} from {analysis.Source}{asOf}. {analysis.Rows}", body, Notes);
    }

    private static Html Summary(List<GroupAnalysis> groups, TestSummary? logRank)
    {
        var advice = new ReportTable(
            ["Group", "Lives>", "Failures>", "Median life>", "Risk", "Advice"],
            [.. groups.Select((group, i) => new ReportRow(
                group.Name,
                Words.Number(group.N),
                Words.Number(group.Events),
                PopulationTables.Median(group),
                group.Risk is { } risk ? Words.Of(risk) : "-",
                group.Advice)
            { Anchor = $"group-{i}" })]);
        var clocks = groups.Where(group => group.N > 0).GroupBy(group => group.Clock).Where(onOneClock => onOneClock.Count() > 1);
        var comparisons = clocks.Select(onOneClock =>
        {
            var shown = onOneClock.Take(Mark.SeriesCount).ToList();
            var chart = PopulationCharts.Comparison(shown);
            var title = shown.Count < onOneClock.Count() ? $"Survival of the {shown.Count} groups with the most failures" : chart.Title;
            return (chart with { Title = title }).ToHtml();
        });
        var verdict = logRank is { Df: > 0 } test
            ? $"{(test.P < 0.05 ? "The groups differ by more than chance" : "The groups' differences could be chance")} (log-rank test: {test})."
            : null;
        return Html.Of($"<section><h2>Summary</h2>{advice.ToHtml()}{comparisons}{Page.Asides(verdict)}</section>");
    }

    private static Html Section(GroupAnalysis group, int index, bool isCharted)
    {
        var opening = Html.Of($"""
            <div class="whole"><h2 id="group-{index}">{(group is { Name: "all", Records: null } ? "All lives" : group.Name)}</h2>
            {Page.Advice(group.Advice)}{(group.N > 0 ? Figures(group) : default)}
            {Page.Asides(group.Records?.ToString())}{Page.Warnings(group.Warnings)}</div>
            """);
        var charts = isCharted
            ? Page.Charts(
                PopulationCharts.Survival(group), PopulationCharts.Hazard(group),
                PopulationCharts.WeibullPlot(group), PopulationCharts.CostCurve(group))
            : default;
        var fits = group.Events == 0 ? default : Html.Of($"""
            <div class="whole"><h3>Fitted distributions, best first</h3>{PopulationTables.Fits(group, NoBreakSpace).ToHtml()}
            {Page.Asides(PopulationTables.FitNotes(group))}</div>
            """);
        var cox = group.Cox is null ? default : Html.Of($"<h3>What drives failure</h3>{Cox(group.Cox)}");
        return Html.Of($"<section>{opening}{charts}{fits}{PopulationTables.SurvivalAt(group).ToHtml()}{cox}</section>\n");
    }

    private static Html Figures(GroupAnalysis group) => Page.Figures(
        ("Lives", Words.Number(group.N), Words.Count(group.Events, "failure")),
        ("Median life", PopulationTables.Median(group),
            double.IsNaN(group.Median.Lower) ? $"longest age {group.Age(group.LongestAge)}" : group.Median.Limits()),
        group is { Best: { } best, Events: >= GroupAnalysis.FewestFailures }
            ? ("B10 life", group.Age(group.Fits[best].B10.Estimate), group.Fits[best].B10.Limits())
            : null,
        ("Hazard", Words.Of(group.Shape), group.BestFit is { } fit ? $"{Advice.Name(fit.Family)} fits best" : ""),
        group.Replacement switch
        {
            { BestAge: { } age } policy => ("Best age", group.RoughAge(age), $"cost rate {Words.Number(policy.CostRate)}"),
            { } policy => ("Best age", "never", $"cost rate {Words.Number(policy.CostRate)}"),
            _ => null,
        });

    private static Html Cox(CoxSummary cox) => Html.Of($"""
        {Page.Warnings(cox.Warnings)}{PopulationCharts.Forest(cox)?.ToHtml() ?? default}{PopulationTables.Cox(cox).ToHtml()}
        {Page.Asides(cox.Reason is null ? $"{cox}. {string.Join(' ', cox.Tests())}" : null)}
        """);
}
