using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Simulator;
using Survival.Web.Tests;

[assembly: AssemblyFixture(typeof(TruckSite))]

namespace Survival.Web.Tests;

/// <summary>A simulated fleet with fitted models, made once and only if a test asks for it.</summary>
public sealed class TruckSite : IAsyncDisposable
{
    private const int Days = 900;

    private readonly Lazy<Task<Site>> _site = new(StartAsync);

    internal Task<Site> SiteAsync() => _site.Value;

    public async ValueTask DisposeAsync()
    {
        if (_site.IsValueCreated)
            await (await _site.Value).DisposeAsync();
    }

    private static async Task<Site> StartAsync()
    {
        var site = await Site.StartAsync(fleet: null, settings: "MemoryBus=true");
        var start = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-Days), TimeSpan.Zero);
        var trucks = new SimulatedFleet(new SimulationOptions { Assets = 16, ReadingsPerDay = 1, Start = start });
        var components = trucks.Settings.Components.ToDictionary(
            pair => pair.Key, pair => pair.Key == "engine" ? pair.Value with { Model = "cox" } : pair.Value with { Model = "age", MaxAge = 6000 });
        using var pipeline = new EmbeddedPipeline(site.Store);
        pipeline.Import([trucks.Run(Days).ToBatch()], new ImportOptions { Fleet = trucks.Settings with { Components = components } });
        Assert.Equal("done", (string?)(await site.PostAsync("v1/refit?wait=true")).Json(202)["state"]);
        (await site.PostAsync("v1/telemetry", """{"asset":"T01","time":"2999-01-01T00:00:00Z","signals":{"payload":1}}""")).Json(202);
        return site;
    }
}
