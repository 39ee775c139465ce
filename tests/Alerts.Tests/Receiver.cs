using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Survival.Alerts.Tests;

internal sealed record Post(string Path, Dictionary<string, string> Headers, string Body);

/// <summary>A webhook receiver on loopback.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private readonly WebApplication _server;

    private Receiver(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body);
            var headers = context.Request.Headers.ToDictionary(
                header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
            Posts.Enqueue(new Post(context.Request.Path, headers, await body.ReadToEndAsync()));
            await answer(context);
        });
    }

    public ConcurrentQueue<Post> Posts { get; } = new();

    public string Url => _server.Urls.Single();

    public static Task<Receiver> StartAsync(Action<HttpResponse>? answer = null) => StartSlowAsync(context =>
    {
        answer?.Invoke(context.Response);
        return Task.CompletedTask;
    });

    public static async Task<Receiver> StartSlowAsync(RequestDelegate answer)
    {
        var receiver = new Receiver(answer);
        await receiver._server.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();
}
