using Survival.Core;
using Survival.Reports;
using Survival.Reports.Charts;

namespace Survival.Web.Dashboard;

/// <summary>The pieces that pages are made of.</summary>
internal static class Parts
{
    // Three to a row on a desk, and still legible one to a row on a phone.
    private const int ChartWidth = 420;
    private const int SmallChartWidth = 330;

    public static Html If(bool condition, Html markup) => condition ? markup : default;

    /// <summary>For screen readers only.</summary>
    public static Html Unseen(string text) => If(text != "", Html.Of($"""<span class="unseen">{text}</span>"""));

    public static Html Current(bool isCurrent) => If(isCurrent, Html.Trusted(" aria-current=\"true\""));

    /// <summary>A sentence of ours, in which `backticks` mark commands.</summary>
    public static Html Sentence(string? text) =>
        Html.Of($"{(text ?? "").Split('`').Select((piece, i) => i % 2 == 0 ? Html.Of($"{piece}") : Html.Of($"<code>{piece}</code>"))}");

    /// <summary>A word with a shape and a colour, of which any one tells the state.</summary>
    /// <param name="tone">due, upcoming, silent, ok or unscored.</param>
    public static Html Badge(string tone, string text) => Html.Of($"""<span class="badge {tone}">{text}</span>""");

    public static Html Heading(string title, Html summary, Html aside = default) =>
        Html.Of($"""<header class="heading"><div><h1>{title}</h1><p>{summary}</p></div>{aside}</header>""");

    public static Html Section(string id, string title, Html body, Html aside = default) =>
        Html.Of($"""<section id="{id}" aria-labelledby="{id}-title"><header><h2 id="{id}-title">{title}</h2>{aside}</header>{body}</section>""");

    public static Html Card(Html body) => Html.Of($"""<div class="card">{body}</div>""");

    public static Html Note(Html text, string tone = "") => Html.Of($"""<div class="callout {tone}">{text}</div>""");

    public static Html Empty(string title, Html advice) => Html.Of($"""<div class="card empty"><strong>{title}</strong><p>{advice}</p></div>""");

    /// <summary>Stands in for a figure that is being worked out. The page's next refresh brings it.</summary>
    public static Html Working =>
        Html.Trusted("""<div class="card empty" data-waiting><p>Reading the fleet's history. This will appear in a moment.</p></div>""");

    public static Html Figure(string label, string value, string? detail = null) =>
        Html.Of($"<div><dt>{label}</dt><dd>{value}{If(detail is not null, Html.Of($"<small>{detail}</small>"))}</dd></div>");

    /// <summary>A chart keeps a line free for its axis label, which is given back where it has none.</summary>
    public static Html Draw(Chart? chart, int height = 250, int width = ChartWidth) => chart is null
        ? default
        : Html.Of($"""<div class="{(chart.X.Label == "" ? "unlabelled" : "")}">{(chart with { Width = width, Height = height }).ToHtml()}</div>""");

    public static Html Charts(IEnumerable<Chart?> charts, int height = 250, bool fourAcross = false) => Html.Of($"""
        <div class="cards{(fourAcross ? " four" : "")}">
        {charts.OfType<Chart>().Select(chart => Card(Draw(chart, height, fourAcross ? SmallChartWidth : ChartWidth)))}</div>
        """);

    /// <param name="headings">One that ends in '&gt;' is right-aligned.</param>
    public static Html Table(string label, string[] headings, IEnumerable<Html> rows)
    {
        var cells = headings.Select(
            heading => Html.Of($"""<th scope="col" class="{(heading.EndsWith('>') ? "number" : "")}">{heading.TrimEnd('>')}</th>"""));
        return Html.Of($"""
            <div class="card scroll" tabindex="0" role="group" aria-label="{label}"><table><thead><tr>{cells}</tr></thead><tbody>{rows}
            </tbody></table></div>
            """);
    }

    public static Html Tabs(string label, IEnumerable<(string Text, string Link, bool IsCurrent)> tabs) => Html.Of($"""
        <nav class="tabs" aria-label="{label}">{tabs.Select(tab => Html.Of($"""<a href="{tab.Link}"{Current(tab.IsCurrent)}>{tab.Text}</a>"""))}</nav>
        """);

    public static Html Option(string value, string text, string? chosen) =>
        Html.Of($"""<option value="{value}"{If(value == (chosen ?? ""), Html.Trusted(" selected"))}>{text}</option>""");

    /// <summary>Which page of a list is asked for, from 1.</summary>
    public static int PageNumber(View view) => view.Call.Number("page", 1, 10_000_000) ?? 1;

    public static Html Pager(View view, int page, int size, long total, string anchor = "")
    {
        var (first, last) = (((page - 1L) * size) + 1, Math.Min((long)page * size, total));
        return If(total > size || page > 1, Html.Of($"""
            <nav class="pager" aria-label="Pages"><span>
            {(first > total ? "None" : $"{Words.Number(first)}–{Words.Number(last)}")} of {Words.Number(total)}</span>
            {If(page > 1,
                Html.Of($"""<a class="button" rel="prev" href="{view.Here(
                    ("page", page == 2 || first > total ? null : page - 1))}{anchor}">Previous</a>"""))}
            {If(last < total, Html.Of($"""<a class="button" rel="next" href="{view.Here(("page", page + 1))}{anchor}">Next</a>"""))}</nav>
            """));
    }
}
