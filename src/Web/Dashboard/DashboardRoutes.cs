using Microsoft.AspNetCore.Antiforgery;
using Survival.Refit;
using Survival.Web.Access;
using Survival.Web.Api;
using Survival.Web.Dashboard.Pages;
using Survival.Web.Fleet;
using Survival.Web.Hosting;

namespace Survival.Web.Dashboard;

internal static class DashboardRoutes
{
    public static void MapDashboard(this WebApplication app)
    {
        // It must be listening before the first record comes, not from the first look at the page.
        app.Services.GetRequiredService<ArrivalRate>();
        foreach (var file in new[] { StaticFiles.Styles, StaticFiles.Script, StaticFiles.Icon })
            file.Map(app);

        app.MapPage("/", view => Task.FromResult(FleetPage.Of(view)));
        app.MapPage("/asset", view => Task.FromResult(AssetPage.Of(view)));
        app.MapPage("/alerts", view => Task.FromResult(AlertsPage.Of(view)));
        app.MapPage("/components", ComponentsPage.OfAsync);
        app.MapPage("/component", ComponentPage.OfAsync);
        app.MapPage("/data", DataPage.OfAsync);
        app.MapPage("/docs", _ => Task.FromResult(DocsPage.Page));
        app.MapGet("/lives.csv", context => FleetDownload.WriteAsync(new View(context))).Needs(Scope.Read);

        // A form that is refused comes back as the asset's page, so it takes both scopes.
        app.MapForm("/asset", Scope.Read | Scope.Ingest, WorkOrderForm.SubmitAsync);
        app.MapButton("/acknowledge", "acknowledged", call => AlertRoutes.Acknowledge(call, call.Text("id") ?? ""));
        app.MapButton("/promote", "promoted", call => ComponentRoutes.Promote(call, call.Text("version") ?? ""));
        app.MapButton("/refit", "refitting", call => call.Service<RequestedRefit>().Start(call.Text("component"), new RefitOptions()));
        app.MapSignIn();
    }

    /// <summary>Handles a post that carries the token which one of our pages gave to this browser.</summary>
    public static void MapForm(this WebApplication app, string path, Scope needs, Func<Call, IFormCollection, Task> handle) =>
        app.MapPost(path, async context =>
    {
        var call = new Call(context);
        if (!context.Request.HasFormContentType || !await IsGenuineAsync(call))
            throw new RefusedException(
                StatusCodes.Status400BadRequest, "This form has expired or came from another site. Load the page again, and repeat what you did.");
        await handle(call, await context.Request.ReadFormAsync(call.Aborted));
    }).Needs(needs);

    public static Task SeeOther(this HttpContext context, string link)
    {
        (context.Response.StatusCode, context.Response.Headers.Location) = (StatusCodes.Status303SeeOther, link);
        return Task.CompletedTask;
    }

    /// <summary>Answers a browser's failed request for a page with a page, and sends one that is not signed in to sign in.</summary>
    /// <returns>Null for any other request.</returns>
    public static Task? Explain(HttpContext context, Problem problem)
    {
        var request = context.Request;
        if (!context.RequestServices.GetRequiredService<ServiceOptions>().Roles.Contains(Role.Web)
            || !request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
            || request.Path.Value is null or "/metrics" or "/readyz"
            || request.Path.StartsWithSegments("/v1") || request.Path.StartsWithSegments("/openapi"))
        {
            return null;
        }

        if (problem.Status != StatusCodes.Status401Unauthorized || context.GetEndpoint() is null)
            return Layout.WriteAsync(context, problem);
        var here = HttpMethods.IsGet(request.Method) ? Links.PageOf(request) + request.QueryString : Links.Fleet;
        return context.SeeOther(Links.To("sign-in", ("to", here == Links.Fleet ? null : here)));
    }

    private static async Task<bool> IsGenuineAsync(Call call)
    {
        try
        {
            return await call.Service<IAntiforgery>().IsRequestValidAsync(call.Context);
        }
        catch (AntiforgeryValidationException)
        {
            // The form itself could not be read.
            return false;
        }
    }

    private static void MapPage(this WebApplication app, string path, Func<View, Task<Page>> page) =>
        app.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], async context =>
    {
        var view = new View(context);
        await Layout.WriteAsync(view, await page(view));
    }).Needs(Scope.Read);

    private static void MapButton(this WebApplication app, string path, string done, Action<Call> act) =>
        app.MapForm(path, Scope.Admin, (call, form) =>
    {
        act(call);
        var back = Links.Local(form["back"]);
        return call.Context.SeeOther($"{back}{(back.Contains('?', StringComparison.Ordinal) ? '&' : '?')}done={done}");
    });
}
