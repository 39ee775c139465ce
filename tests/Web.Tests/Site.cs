using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Survival.Cli;
using Survival.Cli.Commands.Serve;
using Survival.Ingest;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Storage;
using Survival.Storage.Sqlite;

namespace Survival.Web.Tests;

/// <summary>The service in this process, on a free loopback port. Several may share a database, as replicas do.</summary>
internal sealed class Site : IAsyncDisposable
{
    /// <summary>A limit needs no model, so one reading can raise an alert.</summary>
    public const string Pumps = """
        timeZone: Europe/Berlin
        signals:
          hours: { kind: counter, unit: h }
        components:
          pump: { clock: hours, costs: { planned: 1, failure: 10 }, maxAge: 1000, warnAhead: 100 }
        """;

    public const string Keys = "read:reader-secret,ingest:sender-secret,admin:admin-secret";

    private readonly WebApplication _app;
    private readonly EmbeddedPipeline _pipeline;
    private readonly Database? _owned;

    private Site(WebApplication app, FleetStore store, EmbeddedPipeline pipeline, Database? owned)
    {
        (_app, Store, _pipeline, _owned) = (app, store, pipeline, owned);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, UseCookies = false })
        {
            BaseAddress = new Uri(Service.AddressesOf(app).Single() + "/"),
        };
    }

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public FleetStore Store { get; }

    public HttpClient Http { get; }

    public string Address => Http.BaseAddress!.ToString();

    /// <param name="settings">Such as <c>PathBase=/fleet</c>.</param>
    public static async Task<Site> StartAsync(string? fleet = Pumps, Database? database = null, IPipeline? pipeline = null, params string[] settings)
    {
        var owned = database is null ? SqliteDatabase.Temporary() : null;
        var store = new FleetStore(database ?? owned!, TimeProvider.System);
        if (fleet is not null)
            store.StoreFleet(FleetFile.Parse(fleet, "fleet.yaml"));
        var configuration =
            new ConfigurationBuilder().AddCommandLine(["Refit:Schedule=off", "Logging:LogLevel:Default=Critical", .. settings]).Build();
        var embedded = new EmbeddedPipeline(store);
        var app = await Service.StartAsync(new OpenFleet(store, pipeline ?? embedded, configuration), "http://127.0.0.1:0");
        return new Site(app, store, embedded, owned);
    }

    public static string Reading(string asset, double hours, double hoursAgo = 1) => new JsonObject
    {
        ["asset"] = asset,
        ["time"] = DateTimeOffset.UtcNow.AddHours(-hoursAgo),
        ["signals"] = new JsonObject { ["hours"] = hours },
    }.ToJsonString();

    public Task<Answer> GetAsync(string route, params string[] headers) => SendAsync(HttpMethod.Get, route, null, headers);

    public Task<Answer> PostAsync(string route, string body = "", params string[] headers) =>
        SendAsync(HttpMethod.Post, route, new ByteArrayContent(Encoding.UTF8.GetBytes(body)), headers);

    /// <param name="headers">Such as <c>Host: example.com</c>.</param>
    public async Task<Answer> SendAsync(HttpMethod method, string route, HttpContent? body, params string[] headers)
    {
        var asWritten = new Uri(Address + route, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(method, asWritten) { Content = body };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        using var response = await Http.SendAsync(request, Cancel);
        return new Answer(response.StatusCode, await response.Content.ReadAsStringAsync(Cancel), response.Headers.Concat(response.Content.Headers)
            .ToDictionary(header => header.Key, header => string.Join('\n', header.Value), StringComparer.OrdinalIgnoreCase));
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        _pipeline.Dispose();
        _owned?.Dispose();
    }
}

internal sealed record Answer(HttpStatusCode Status, string Text, Dictionary<string, string> Headers)
{
    public JsonNode Json(int status = 200)
    {
        Assert.True((int)Status == status, $"Expected {status}, not {(int)Status}: {Text}");
        return JsonNode.Parse(Text)!;
    }

    public void IsProblem(int status, string saying = "")
    {
        var problem = Json(status);
        Assert.StartsWith("application/problem+json", Headers["Content-Type"]);
        Assert.Equal(status, (int)problem["status"]!);
        Assert.Contains(saying, (string)problem["detail"]!);
    }
}
