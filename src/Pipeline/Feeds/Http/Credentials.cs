using System.Net.Http.Headers;
using System.Text;

namespace Survival.Pipeline.Feeds.Http;

/// <summary>How to sign in to one host. It is not a record, so that printing it shows nothing.</summary>
internal sealed class Credentials
{
    public static readonly string[] Keys = ["Username", "Password", "Token", "TokenUrl", "ClientId", "ClientSecret", "Scope", "Audience", "Headers"];

    private readonly List<string> _secrets;

    public Credentials(Settings settings)
    {
        (TokenUrl, ClientId, ClientSecret) = (settings.Address("TokenUrl", "https", "http"), settings["ClientId"], settings["ClientSecret"]);
        (Scope, Audience, Headers) = (settings["Scope"], settings["Audience"], settings.Pairs("Headers"));
        var (user, password, token) = (settings["Username"], settings["Password"], settings["Token"]);
        string[] oauth = ["TokenUrl", "ClientId", "ClientSecret"];
        if (oauth.Any(key => settings[key] is not null) && oauth.FirstOrDefault(key => settings[key] is null) is { } missing)
            throw settings.Wrong(missing, "is missing. OAuth 2.0 needs TokenUrl, ClientId and ClientSecret.");
        if (password is not null && user is null)
            throw settings.Wrong("Username", "is missing, although there is a Password.");
        if (new object?[] { TokenUrl, user, token }.Count(way => way is not null) > 1)
            throw settings.Wrong(user is null ? "Token" : "Username", "is a second way to sign in. Give only one of TokenUrl, Username and Token.");
        if (token is not null && !IsHeaderText(token))
            throw settings.Wrong("Token", "must be one line of ASCII.");

        using var probe = new HttpRequestMessage();
        var bad = Headers.Keys.FirstOrDefault(name => !IsHeaderText(Headers[name]) || !probe.Headers.TryAddWithoutValidation(name, Headers[name]));
        if (bad is not null)
            throw settings.Wrong($"Headers:{bad}", "is not a valid request header.");

        Fixed = token is not null ? new AuthenticationHeaderValue("Bearer", token) : user is not null ? Basic(user, password ?? "") : null;
        _secrets = [.. new[] { password, ClientSecret, Fixed?.Parameter, ClientBasic?.Parameter }.Concat(Headers.Values).OfType<string>()];
    }

    public Uri? TokenUrl { get; }

    public string? ClientId { get; }

    public string? ClientSecret { get; }

    public string? Scope { get; }

    public string? Audience { get; }

    /// <summary>Further headers, such as a subscription key.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; }

    /// <summary>The authorization, where it never changes.</summary>
    public AuthenticationHeaderValue? Fixed { get; }

    /// <summary>The client's credentials for the token endpoint, encoded as RFC 6749 section 2.3.1 asks.</summary>
    public AuthenticationHeaderValue? ClientBasic =>
        TokenUrl is null ? null : Basic(Uri.EscapeDataString(ClientId!), Uri.EscapeDataString(ClientSecret!));

    public bool IsEmpty => _secrets.Count == 0;

    public static bool IsHeaderText(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');

    /// <summary>Some servers repeat what they were sent in their error messages.</summary>
    public string Conceal(string text, string? token) => _secrets.Append(token).OfType<string>()
        .SelectMany(secret => new[] { secret, Uri.EscapeDataString(secret) })
        .OrderByDescending(secret => secret.Length)
        .Aggregate(text, (concealed, secret) => concealed.Replace(secret, "***", StringComparison.Ordinal));

    private static AuthenticationHeaderValue Basic(string user, string password) =>
        new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}")));
}
