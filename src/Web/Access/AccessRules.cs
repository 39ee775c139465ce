using Survival.Core;
using Survival.Web.Hosting;

namespace Survival.Web.Access;

/// <summary>Who is let in, as the settings and the addresses decide.</summary>
internal sealed record AccessRules(ApiKeys Keys, Oidc? Oidc, bool IsLoopback)
{
    public bool NeedsCredentials => Keys.Count > 0 || Oidc is not null;

    /// <exception cref="InputException">The fleet would be open to the network.</exception>
    public static AccessRules Of(ServiceOptions options, IReadOnlyList<string> addresses)
    {
        var exposed = addresses.FirstOrDefault(address => !Addresses.IsLoopback(address));
        var rules = new AccessRules(ApiKeys.Parse(options.Configuration["API_KEYS"]), Oidc.From(options.Configuration), IsLoopback: exposed is null);
        return rules.NeedsCredentials || rules.IsLoopback || !options.ServesFleet
            ? rules
            : throw new InputException(
                $"{exposed} can be reached from other machines, so it needs keys. Set SURVIVAL_API_KEYS=scope:key,… "
                + $"(scopes ingest, read and admin) or SURVIVAL_OIDC__AUTHORITY, or listen on loopback, such as {Addresses.Default}.");
    }
}
