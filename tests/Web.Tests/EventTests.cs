using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Survival.Web.Tests;

public sealed class EventTests
{
    [Fact]
    public async Task A_stream_sends_new_alerts_and_resumes_on_another_replica()
    {
        await using var first = await Site.StartAsync();
        await using var second = await Site.StartAsync(database: first.Store.Database);
        await first.PostAsync("v1/telemetry", Site.Reading("before", 2000));

        using var live = await first.Http.GetAsync("v1/events", HttpCompletionOption.ResponseHeadersRead, Site.Cancel);
        await first.PostAsync("v1/telemetry", Site.Reading("during", 2000));
        var due = await FirstAsync(live);
        Assert.Equal(("survival.replacement-due.v1", "during"), (due.EventType, (string?)JsonNode.Parse(due.Data)!["asset"]));

        await first.PostAsync("v1/maintenance", $$"""{"asset":"during","component":"pump","time":"{{DateTime.UtcNow:O}}","action":"planned"}""");
        using var request = new HttpRequestMessage(HttpMethod.Get, "v1/events") { Headers = { { "Last-Event-ID", due.EventId } } };
        using var resumed = await second.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Site.Cancel);
        var cleared = await FirstAsync(resumed);
        Assert.Equal("survival.replacement-cleared.v1", cleared.EventType);
        Assert.Equal((string?)JsonNode.Parse(due.Data)!["id"], (string?)JsonNode.Parse(cleared.Data)!["id"]);
        (await second.GetAsync("v1/events", "Last-Event-ID: yesterday")).IsProblem(400, "Last-Event-ID");
    }

    private static async Task<SseItem<string>> FirstAsync(HttpResponseMessage response)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var events = SseParser.Create(await response.Content.ReadAsStreamAsync(patience.Token)).EnumerateAsync(patience.Token);
        return await events.FirstAsync(sent => sent.Data != "", patience.Token);
    }
}
