using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.HttpOverrides;
using Survival.Web.Hosting;

namespace Survival.Web.Access;

/// <summary>Lets a request through to its route, or refuses it before any of its body is read.</summary>
internal static class Gate
{
    private const string Bearer = "Bearer ";

    public static IServiceCollection AddAccess(this IServiceCollection services, AccessRules rules, ServiceOptions options)
    {
        var authentication = options.ServesFleet ? services.AddSignInCookie() : null;
        if (authentication is not null)
            rules.Oidc?.AddTo(authentication);
        return services.AddSingleton(rules);
    }

    public static void UseAccess(this WebApplication app, AccessRules rules, ServiceOptions options)
    {
        if (rules.NeedsCredentials)
        {
            // These decide only how cookies are marked and where the authority sends people back to, which it checks. So any proxy may set them.
            var forwarded = new ForwardedHeadersOptions
            {
                ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost | ForwardedHeaders.XForwardedPrefix,
            };
            forwarded.KnownIPNetworks.Clear();
            forwarded.KnownProxies.Clear();
            app.UseForwardedHeaders(forwarded);
        }

        if (options.ServesFleet)
            app.UseAuthentication();
        app.Use(async (context, next) =>
        {
            context.Features.Set(await AdmitAsync(context, rules));
            await next(context);
        });
    }

    private static async Task<Caller> AdmitAsync(HttpContext context, AccessRules rules)
    {
        if (!rules.NeedsCredentials)
        {
            if (rules.IsLoopback)
                RefuseOtherSites(context.Request);
            return new Caller(Scope.Admin);
        }

        // A request that matches no route has nothing to protect.
        var needed = context.GetEndpoint()?.Metadata.GetMetadata<NeededScope>()?.Scope ?? Scope.None;
        if (needed == Scope.None)
            return SignInCookie.CallerOf(context.User, rules) ?? new Caller(Scope.None);

        var caller = await IdentifyAsync(context, rules) ?? throw new RefusedException(
            StatusCodes.Status401Unauthorized, "This needs a valid key or token. Send it in the header `Authorization: Bearer <key>`.");
        return caller.May(needed)
            ? caller
            : throw new RefusedException(
                StatusCodes.Status403Forbidden, $"This needs the scope {Scopes.Name(needed, caller)}, which your key or account does not have.");
    }

    private static async Task<Caller?> IdentifyAsync(HttpContext context, AccessRules rules)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            // A browser sends its cookie unasked. Only the dashboard's forms, which carry a token, may write on the strength of it.
            var isApiWrite = context.Request.Path.StartsWithSegments("/v1") && !HttpMethods.IsGet(context.Request.Method);
            return isApiWrite ? null : SignInCookie.CallerOf(context.User, rules);
        }

        if (rules.Keys.ScopesOf(ApiKeys.Digest(header[Bearer.Length..].Trim())) is not Scope.None and var scopes)
            return new Caller(scopes);
        return rules.Oidc is not null && await context.AuthenticateAsync(Oidc.TokenScheme) is { Succeeded: true, Principal: var user }
            ? new Caller(Oidc.ScopesOf(user), Oidc.NameOf(user))
            : null;
    }

    /// <summary>
    /// Without keys, all that keeps a web page out is that it cannot fake these headers, even by pointing its own name at 127.0.0.1.
    /// </summary>
    private static void RefuseOtherSites(HttpRequest request)
    {
        if (request.Host.HasValue && !Addresses.IsLoopbackHost(request.Host.Host))
            throw Foreign("Host");
        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), request))
            throw Foreign("Origin");
    }

    // Behind a local proxy the ports differ, and the browser's own word settles it.
    private static bool IsOwn(string origin, HttpRequest request) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var site) && Addresses.IsLoopbackHost(site.Host)
        && (site.Port == (request.Host.Port ?? (request.IsHttps ? 443 : 80)) || request.Headers["Sec-Fetch-Site"] == "same-origin");

    private static RefusedException Foreign(string header) => new(
        StatusCodes.Status403Forbidden,
        $"The {header} header names another site. Without keys, the service answers only to localhost. Set SURVIVAL_API_KEYS to use another name.");
}
