using System.Security.Cryptography;
using System.Text;
using Survival.Reports.Charts;

namespace Survival.Reports.Pages;

/// <summary>The frame and the building blocks of a report: one file, with no script and nothing to fetch.</summary>
internal static class Page
{
    private static readonly string Style = StyleSheets.Report + StyleSheets.Charts;

    /// <summary>
    /// Allows the page's own style sheet and nothing else. A server that sends a report must send this policy with it, not a stricter one.
    /// </summary>
    public static string ContentSecurityPolicy { get; } =
        $"default-src 'none'; style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)))}'";

    public static string Of(string title, string subtitle, Html body, IEnumerable<string> notes) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{ContentSecurityPolicy}">
        <title>{title}</title>
        <style>{Html.Trusted(Style)}</style>
        </head>
        <body>
        <header><h1>{title}</h1><p>{subtitle}</p></header>
        <main>
        {body}
        </main>
        <footer><h2>How to read this report</h2><ul>{notes.Select(note => Html.Of($"<li>{note}</li>"))}</ul></footer>
        </body>
        </html>

        """).ToString();

    public static Html Advice(string text) => Html.Of($"""<p class="advice">{text}</p>""");

    public static Html Warnings(IEnumerable<string> warnings) => Html.Of($"{warnings.Select(text => Html.Of($"""<p class="warning">{text}</p>"""))}");

    public static Html Asides(params IEnumerable<string?> asides) =>
        Html.Of($"{asides.OfType<string>().Select(text => Html.Of($"""<p class="aside">{text}</p>"""))}");

    /// <summary>Headline figures. Null ones are left out.</summary>
    public static Html Figures(params (string Name, string Value, string Detail)?[] figures)
    {
        var entries = figures.OfType<(string Name, string Value, string Detail)>()
            .Select(figure => Html.Of($"<div><dt>{figure.Name}</dt><dd>{figure.Value}<small>{figure.Detail}</small></dd></div>"));
        return Html.Of($"""<dl class="figures">{entries}</dl>""");
    }

    public static Html Charts(params IEnumerable<Chart?> charts) =>
        Html.Of($"""<div class="charts">{charts.OfType<Chart>().Select(chart => chart.ToHtml())}</div>""");
}
