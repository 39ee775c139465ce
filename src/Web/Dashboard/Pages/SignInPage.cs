using Microsoft.AspNetCore.Authentication;
using Survival.Reports;
using Survival.Web.Access;
using Survival.Web.Api;

namespace Survival.Web.Dashboard.Pages;

/// <summary>Trades a key, or a visit to the authority, for a cookie.</summary>
internal static class SignInPage
{
    public static void MapSignIn(this WebApplication app)
    {
        var rules = app.Services.GetRequiredService<AccessRules>();
        app.MapGet("/sign-in", context => rules.NeedsCredentials ? ShowAsync(context, rules, error: null) : context.SeeOther(Links.Fleet))
            .Needs(Scope.None);
        app.MapForm("/sign-in", Scope.None, (call, form) => WithKeyAsync(call, rules, ApiKeys.Digest(form["key"].ToString().Trim())));
        app.MapForm("/sign-out", Scope.None, async (call, _) =>
        {
            await call.Context.SignOutAsync(SignInCookie.Scheme);
            await call.Context.SeeOther("sign-in");
        });
        if (rules.Oidc is { SignsIn: true })
        {
            app.MapGet("/single-sign-on", context => context.ChallengeAsync(
                Oidc.SignInScheme, new AuthenticationProperties { RedirectUri = Destination(new Call(context)) })).Needs(Scope.None);
        }
    }

    private static string Destination(Call call) => Links.Local(call.Text("to"));

    private static async Task WithKeyAsync(Call call, AccessRules rules, string digest)
    {
        var scopes = rules.Keys.ScopesOf(digest);
        if (!scopes.HasFlag(Scope.Read))
        {
            await ShowAsync(call.Context, rules,
                scopes == Scope.None ? "That key is not known." : "That key can only send records. Use one with the scope read or admin.");
            return;
        }

        await call.Context.SignInAsync(SignInCookie.Scheme, SignInCookie.ForKey(digest));
        await call.Context.SeeOther(Destination(call));
    }

    private static Task ShowAsync(HttpContext context, AccessRules rules, string? error)
    {
        var view = new View(context);
        var to = ("to", (object?)Destination(view.Call));
        var withKey = Parts.If(rules.Keys.Count > 0, Html.Of($"""
            <form method="post" action="{Links.To("sign-in", to)}">{view.Token}
            {Parts.If(error is not null, Html.Of($"""<div class="callout due" role="alert">{error}</div>"""))}
            <label>Key<input type="password" name="key" required autofocus autocomplete="current-password"></label>
            <small>A <code>read</code> key shows everything. An <code>admin</code> key also records and acknowledges.</small>
            <button class="primary">Sign in</button></form>
            """));
        var withAuthority = rules.Oidc switch
        {
            { SignsIn: true } => Html.Of($"""<p><a class="button" href="{Links.To("single-sign-on", to)}">Use single sign-on</a></p>"""),
            not null when rules.Keys.Count == 0 =>
                Html.Of($"<p>To let people sign in through your authority, set <code>SURVIVAL_OIDC__CLIENTID</code>.</p>"),
            _ => default,
        };
        var body = Html.Of($"""<div class="card alone"><h1>Sign in</h1>{withKey}{withAuthority}</div>""");
        return Layout.WriteAsync(context, new Page("Sign in", null, body) { RefreshSeconds = 0 });
    }
}
