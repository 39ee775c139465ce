using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Web.Hosting;

namespace Survival.Web.Access;

/// <summary>An OpenID Connect authority. Its access tokens open the API; with a client id, people sign in to the dashboard through it.</summary>
internal sealed class Oidc
{
    public const string TokenScheme = "token";
    public const string SignInScheme = "oidc";

    private static readonly string[] ScopeClaims = ["scope", "scp", "roles"];

    private readonly IConfiguration _settings;
    private readonly Uri _authority;

    private Oidc(IConfiguration settings, Uri authority) => (_settings, _authority) = (settings, authority);

    public bool SignsIn => _settings["ClientId"] is { Length: > 0 };

    public static Oidc? From(IConfiguration configuration)
    {
        var settings = configuration.GetSection("Oidc");
        if (settings["Authority"] is not { Length: > 0 } text)
            return null;
        return Uri.TryCreate(text, UriKind.Absolute, out var authority)
            && (authority.Scheme == "https" || (authority.Scheme == "http" && authority.IsLoopback))
            ? new Oidc(settings, authority)
            : throw new InputException("The setting Oidc:Authority (SURVIVAL_OIDC__AUTHORITY) must be an https address.");
    }

    /// <summary>Reads <c>read</c>, and also <c>survival.read</c> or <c>survival:read</c> for an authority that many services share.</summary>
    public static Scope ScopesOf(ClaimsPrincipal user) => user.Claims.Where(claim => ScopeClaims.Contains(claim.Type))
        .SelectMany(claim => claim.Value.Split(' '))
        .Select(word => word.StartsWith("survival.", StringComparison.Ordinal) || word.StartsWith("survival:", StringComparison.Ordinal)
            ? word[9..]
            : word)
        .Aggregate(Scope.None, (scopes, word) => scopes | Scopes.Parse(word));

    public static string? NameOf(ClaimsPrincipal user) =>
        (user.FindFirst("name") ?? user.FindFirst("preferred_username") ?? user.FindFirst("sub"))?.Value;

    public void AddTo(AuthenticationBuilder authentication)
    {
        authentication.AddJwtBearer(TokenScheme, tokens =>
        {
            (tokens.Authority, tokens.RequireHttpsMetadata) = (_authority.OriginalString, !_authority.IsLoopback);
            (tokens.MapInboundClaims, tokens.TimeProvider) = (false, TimeProvider.System);
            tokens.Audience = _settings["Audience"] is { Length: > 0 } audience ? audience : "survival";
        });
        if (SignsIn)
            authentication.AddOpenIdConnect(SignInScheme, ConfigureSignIn);
    }

    private void ConfigureSignIn(OpenIdConnectOptions signIn)
    {
        (signIn.Authority, signIn.RequireHttpsMetadata) = (_authority.OriginalString, !_authority.IsLoopback);
        (signIn.MapInboundClaims, signIn.TimeProvider) = (false, TimeProvider.System);
        (signIn.ClientId, signIn.ClientSecret, signIn.SignInScheme) = (_settings["ClientId"], _settings["ClientSecret"], SignInCookie.Scheme);

        // The code comes back in a plain redirect, so these cookies need not be sent with other sites' posts.
        (signIn.ResponseType, signIn.ResponseMode) = ("code", "query");
        foreach (var cookie in new[] { signIn.CorrelationCookie, signIn.NonceCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);

        signIn.Events.OnTicketReceived = ticket =>
        {
            ticket.Principal = SignInCookie.ForPerson(NameOf(ticket.Principal!), ScopesOf(ticket.Principal!));

            // The authority is asked again when the cookie runs out, so that a withdrawn role ends.
            ticket.Properties!.AllowRefresh = false;
            return Task.CompletedTask;
        };
        signIn.Events.OnRemoteFailure = _ =>
            throw new RefusedException(StatusCodes.Status401Unauthorized, "Signing in did not succeed. Start again from the dashboard.");
    }
}
