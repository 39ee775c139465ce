using System.Net;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Web.Access;
using Survival.Web.Api;
using Survival.Web.Dashboard;
using Survival.Web.Hosting;

namespace Survival.Web.Tests;

public sealed class AccessTests
{
    [Fact]
    public async Task Without_keys_only_localhost_is_answered()
    {
        await using var site = await Site.StartAsync();
        var port = site.Http.BaseAddress!.Port;
        foreach (var own in new[] { $"Host: localhost:{port}", $"Host: [::1]:{port}", $"Origin: http://127.0.0.1:{port}" })
            (await site.GetAsync("v1/lives", own)).Json();
        foreach (var foreign in new[] { "Host: site.example", "Host: localhost.site.example", "Origin: http://site.example", "Origin: null",
            "Origin: http://localhost:1" })
            (await site.PostAsync("v1/telemetry", Site.Reading("A", 1), foreign)).IsProblem(403, foreign.Split(':')[0]);
        Assert.Empty((await site.GetAsync("v1/lives")).Json()["lives"]!.AsArray());
    }

    [Fact]
    public async Task Every_route_needs_its_scope_and_probes_need_none()
    {
        await using var site = await Site.StartAsync(settings: $"API_KEYS={Site.Keys}");
        foreach (var operation in ApiRoutes.Groups.SelectMany(group => group.Operations))
        {
            var route = operation.Path[1..].Replace("{", "").Replace("}", "") + "?after=wrong&component=none";
            string[] allowed = operation switch
            {
                { Path: "/healthz" or "/readyz" } => ["", "wrong", "reader-secret", "sender-secret", "admin-secret"],
                { Method: "GET" } => ["reader-secret", "admin-secret"],
                { Path: "/v1/telemetry" or "/v1/maintenance" or "/v1/assets" } => ["sender-secret", "admin-secret"],
                _ => ["admin-secret"],
            };
            foreach (var key in new[] { "", "wrong", "reader-secret", "sender-secret", "admin-secret" })
            {
                var answer = await site.SendAsync(new HttpMethod(operation.Method), route, null, key == "" ? [] : [$"Authorization: Bearer {key}"]);
                if (allowed.Contains(key))
                    Assert.True((int)answer.Status is 200 or 400 or 404, $"{route} with '{key}': {answer.Text}");
                else
                    answer.IsProblem(key is "" or "wrong" ? 401 : 403);
            }
        }

        (await site.GetAsync("")).IsProblem(401);
        (await site.GetAsync("lives.csv")).IsProblem(401);
        Assert.Equal(HttpStatusCode.SeeOther, (await site.GetAsync("", "Accept: text/html")).Status);
    }

    [Theory]
    [InlineData("http://0.0.0.0:8080")]
    [InlineData("http://*:8080")]
    [InlineData("http://[::]:8080")]
    [InlineData("http://fleet.example:8080")]
    public void An_open_address_needs_keys_unless_it_serves_only_probes(string address)
    {
        var options = new ServiceOptions(null!, null!, new ConfigurationBuilder().Build());
        string[] addresses = [Addresses.Default, address];
        Assert.Contains("SURVIVAL_API_KEYS", Assert.Throws<InputException>(() => AccessRules.Of(options, addresses)).Message);
        Assert.False(AccessRules.Of(options with { Roles = new HashSet<Role> { Role.Scorer } }, addresses).NeedsCredentials);
    }

    [Fact]
    public void A_list_of_keys_is_read_or_refused_without_quoting_any() => Seeded.Cases(300, random =>
    {
        var list = string.Concat(random.GetItems(["read", "admin", ":", ":", ",", " ", "hush"], random.Next(8)));
        if (Record.Exception(() => ApiKeys.Parse(list)) is { } refusal)
            Assert.DoesNotContain("hush", Assert.IsType<InputException>(refusal).Message);
        Assert.Equal(Scope.Read | Scope.Ingest, ApiKeys.Parse($"read:a:{random.Next(1)}, ingest:a:0").ScopesOf(ApiKeys.Digest("a:0")));
    });

    [Fact]
    public void A_link_from_the_browser_never_leaves_the_dashboard() => Seeded.Cases(1000, random =>
    {
        var root = new Uri("https://fleet.example/prefix/");
        var link = string.Concat(random.GetItems(["/", "\\", ".", "./", "?", "asset", "https:", "other.example", "\t", "@"], random.Next(6)));
        Assert.StartsWith(root.ToString(), new Uri(root, Links.Local(link)).ToString());
    });

    [Fact]
    public async Task An_authoritys_token_has_its_scopes_and_must_be_meant_for_us()
    {
        await using var authority = await Authority.StartAsync();
        await using var site = await Site.StartAsync(settings: $"Oidc:Authority={authority.Address}");
        var reader = $"Authorization: Bearer {authority.Token("survival", "openid survival.read")}";
        (await site.GetAsync("v1/lives", reader)).Json();
        (await site.PostAsync("v1/telemetry", Site.Reading("A", 1), reader)).IsProblem(403, "ingest");
        (await site.GetAsync("v1/lives", $"Authorization: Bearer {authority.Token("another-service", "admin")}")).IsProblem(401);
        (await site.GetAsync("v1/lives", $"Authorization: Bearer {authority.Token("survival", "admin", hoursLeft: -1)}")).IsProblem(401);
        (await site.GetAsync("v1/lives", reader[..^8] + "AAAAAAAA")).IsProblem(401);
    }
}
