using System.Text;
using Survival.Contracts;
using Survival.Reports;
using Survival.Storage.Tables;
using Survival.Web.Hosting;

namespace Survival.Web.Dashboard;

/// <param name="Section">The link in the top bar that it belongs under.</param>
internal sealed record Page(string Title, string? Section, Html Body)
{
    /// <summary>How often it is fetched again, besides on each alert. 0 for never.</summary>
    public int RefreshSeconds { get; init; } = 5;
}

/// <summary>What surrounds every page.</summary>
internal static class Layout
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private static readonly (string Link, string Text)[] Sections =
        [(Links.Fleet, "Fleet"), ("alerts", "Alerts"), ("components", "Components"), ("data", "Data"), ("docs", "API")];

    // A link names one of these, and cannot supply words of its own.
    private static readonly Dictionary<string, string> Confirmations = new()
    {
        ["recorded"] = "The work order is recorded.",
        ["corrected"] = "The work order is corrected.",
        ["withdrawn"] = "The work order is withdrawn.",
        ["acknowledged"] = "The alert is acknowledged. It stands until the part is replaced.",
        ["promoted"] = "That version now serves. The fleet is being rescored.",
        ["refitting"] = "The refit has started. Its results appear here when it ends.",
    };

    public static Task WriteAsync(View view, Page page)
    {
        var open = view.Call.Read(session => session.AlertCount(AlertStatus.Open));
        var count = Parts.If(open > 0, Html.Of($"""<span class="count">{open:N0}{Parts.Unseen(" open")}</span>"""));
        var links = Sections.Select(section => Html.Of($"""
            <a href="{section.Link}"{Parts.If(section.Link == page.Section, Html.Trusted(" aria-current=\"page\""))}>{section.Text}
            {Parts.If(section.Link == "alerts", count)}</a>
            """));
        var signOut = !view.Caller.IsSignedIn ? default : Html.Of($"""
            <form method="post" action="sign-out">{view.Token}<button class="plain" title="{view.Caller.Name}">Sign out</button></form>
            """);
        var bar = Html.Of($"""
            <nav aria-label="Sections">{links}</nav>
            <div class="tools"><span id="live" role="status" data-keep></span>
            <button id="theme" class="plain" type="button" aria-label="Switch between light and dark" title="Light or dark" data-keep
            hidden></button>{signOut}</div>
            """);
        var done = Confirmations.GetValueOrDefault(view.Call.Context.Request.Query["done"].ToString());
        var body = Html.Of($"""
            <div id="done" role="status" data-keep>{Parts.If(done is not null, Html.Of($"<p>{done}</p>"))}</div>{page.Body}
            <footer>As of {view.Time(view.Now)}. Times are in {view.Fleet.TimeZone}.</footer>
            """);
        return WriteAsync(view.Call.Context, page with { Title = open > 0 ? $"({open:N0}) {page.Title}" : page.Title, Body = body }, bar);
    }

    /// <summary>A page that needs neither storage nor a caller.</summary>
    public static Task WriteAsync(HttpContext context, Page page, Html bar = default)
    {
        var root = RootFrom(context.Request);
        var document = Html.Of($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{page.Title} · Survival</title><link rel="icon" href="{root}{StaticFiles.Icon.Link}">
            <link rel="stylesheet" href="{root}{StaticFiles.Styles.Link}"><script src="{root}{StaticFiles.Script.Link}"></script></head>
            <body data-refresh="{page.RefreshSeconds}"><header class="bar"><a class="skip" href="#main">Skip to the content</a>
            <div><a class="brand" href="{root}{Links.Fleet}"><img src="{root}{StaticFiles.Icon.Link}" alt="" width="22" height="22">Survival</a>{bar}
            </div></header>
            <main id="main" tabindex="-1">{page.Body}</main></body></html>
            """);
        var bytes = Encoding.UTF8.GetBytes(document.ToString());
        var headers = context.Response.Headers;
        (headers.ContentType, headers.ContentLength, headers.ContentSecurityPolicy) = ("text/html; charset=utf-8", bytes.Length, Policy);
        headers["Referrer-Policy"] = "same-origin";
        return context.Response.Body.WriteAsync(bytes, context.RequestAborted).AsTask();
    }

    /// <summary>A problem as a browser should see it. During an outage the page keeps trying, so that a wall screen comes back by itself.</summary>
    public static Task WriteAsync(HttpContext context, Problem problem)
    {
        var body = Html.Of($"""
            <div class="card alone"><h1>{problem.Title}</h1><p>{Parts.Sentence(problem.Detail)}</p>
            <p><a class="button" href="{RootFrom(context.Request)}{Links.Fleet}">Go to the fleet</a></p></div>
            """);
        var isPassing = problem.Status == StatusCodes.Status503ServiceUnavailable && HttpMethods.IsGet(context.Request.Method);
        return WriteAsync(context, new Page(problem.Title, null, body) { RefreshSeconds = isPassing ? 5 : 0 });
    }

    // Only a mistyped address lies deeper than the pages do.
    private static string RootFrom(HttpRequest request) =>
        string.Concat(Enumerable.Repeat("../", Math.Max(0, request.Path.Value.AsSpan().Count('/') - 1)));
}
