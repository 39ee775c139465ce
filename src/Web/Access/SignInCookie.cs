using System.Security.Claims;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Web.Access;

/// <summary>The dashboard's cookie. The secret that seals it, and the forms' tokens, is in the database, where every replica finds it.</summary>
internal static class SignInCookie
{
    public const string Scheme = "cookie";

    private const string KeyClaim = "key";
    private const string ScopesClaim = "scopes";
    private const string NameClaim = "name";

    private static readonly TimeSpan Shift = TimeSpan.FromHours(12);

    public static AuthenticationBuilder AddSignInCookie(this IServiceCollection services)
    {
        // One secret that is never rolled over: replicas cache their keys, and would disagree for a while about a new one.
        services.AddDataProtection().SetApplicationName("survival").SetDefaultKeyLifetime(TimeSpan.FromDays(36_500));
        services.AddOptions<KeyManagementOptions>().Configure<Database>((keys, database) => keys.XmlRepository = new StoredSecret(database));
        services.AddAntiforgery(forms =>
        {
            (forms.Cookie.Name, forms.FormFieldName, forms.SuppressXFrameOptionsHeader) = ("survival-form", "token", true);
            (forms.Cookie.SameSite, forms.Cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        });

        // The fleet's clock may be sped up; a cookie lasts by the real one.
        return services.AddAuthentication(Scheme).AddCookie(Scheme, cookie =>
            (cookie.Cookie.Name, cookie.ExpireTimeSpan, cookie.TimeProvider) = ("survival-session", Shift, TimeProvider.System));
    }

    /// <summary>The cookie holds the key's digest and not its scopes, so that withdrawing the key signs its holders out.</summary>
    public static ClaimsPrincipal ForKey(string digest) => new(new ClaimsIdentity([new Claim(KeyClaim, digest)], Scheme));

    public static ClaimsPrincipal ForPerson(string? name, Scope scopes) =>
        new(new ClaimsIdentity([new Claim(NameClaim, name ?? ""), new Claim(ScopesClaim, scopes.ToString())], Scheme));

    public static Caller? CallerOf(ClaimsPrincipal user, AccessRules rules)
    {
        if (user.FindFirst(KeyClaim) is { } key)
            return rules.Keys.ScopesOf(key.Value) is not Scope.None and var scopes ? new Caller(scopes, IsSignedIn: true) : null;
        return rules.Oidc is not null && Enum.TryParse<Scope>(user.FindFirst(ScopesClaim)?.Value, out var granted)
            ? new Caller(granted, user.FindFirst(NameClaim)?.Value, IsSignedIn: true)
            : null;
    }

    /// <summary>Of replicas that start together, the first to write wins, and the others read its secret back.</summary>
    private sealed class StoredSecret(Database database) : IXmlRepository
    {
        private const string Setting = "cookie_secret";

        public IReadOnlyCollection<XElement> GetAllElements() => database.Read(session => session.Setting(Setting)) is { } xml
            ? [XElement.Parse(xml)]
            : [];

        public void StoreElement(XElement element, string friendlyName) =>
            database.Write(session => session.PutFirstSetting(Setting, element.ToString()));
    }
}
