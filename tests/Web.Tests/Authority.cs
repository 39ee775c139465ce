using System.Buffers.Text;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Survival.Web.Tests;

/// <summary>An OpenID Connect authority on loopback, which signs everybody in as a reader.</summary>
internal sealed class Authority : IAsyncDisposable
{
    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "only" };
    private readonly WebApplication _app;

    private Authority()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        _app = builder.Build();
        var published = _key.Rsa.ExportParameters(includePrivateParameters: false);
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Address,
            jwks_uri = $"{Address}/keys",
            authorization_endpoint = $"{Address}/authorize",
            token_endpoint = $"{Address}/token",
        });
        _app.MapGet("/keys", () => new
        {
            keys = new[] { new { kty = "RSA", kid = _key.KeyId, n = Base64Url.EncodeToString(published.Modulus),
                e = Base64Url.EncodeToString(published.Exponent) } },
        });

        // The nonce serves as the code, so that nothing need be remembered.
        _app.MapGet("/authorize",
            (string redirect_uri, string state, string nonce) => Results.Redirect($"{redirect_uri}?code={nonce}&state={state}"));
        _app.MapPost("/token", async (HttpRequest request) => new
        {
            access_token = "unused",
            token_type = "Bearer",
            id_token = Token("dashboard", "read", nonce: (await request.ReadFormAsync())["code"].ToString()),
        });
    }

    public string Address => _app.Urls.Single();

    public static async Task<Authority> StartAsync()
    {
        var authority = new Authority();
        await authority._app.StartAsync();
        return authority;
    }

    public string Token(string audience, string scope, int hoursLeft = 1, string nonce = "") =>
        new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Address,
            Audience = audience,
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddHours(hoursLeft),
            Claims = new Dictionary<string, object> { ["sub"] = "pat", ["scope"] = scope, ["nonce"] = nonce },
            SigningCredentials = new SigningCredentials(_key, SecurityAlgorithms.RsaSha256),
        });

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
