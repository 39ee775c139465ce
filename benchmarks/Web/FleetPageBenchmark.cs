using Microsoft.Extensions.Configuration;
using Survival.Cli;
using Survival.Cli.Commands.Serve;
using Survival.Contracts;
using Survival.Core.Scoring;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;
using Survival.Web.Hosting;

namespace Survival.Benchmarks.Web;

/// <summary>The whole fleet page over HTTP, counts included. Nothing of it is cached.</summary>
internal sealed class FleetPageBenchmark : Benchmark
{
    private const int Assets = 100_000;
    private const double TargetSeconds = 0.2;

    private static readonly (string Work, string Query)[] Views =
    [
        ("most urgent", ""), ("search", "search=t-4242"), ("silent only", "state=silent"), ("by life left", "sort=life-left"),
        ("due, by asset", "state=due&sort=asset"), ("page 100", "page=100"),
    ];

    public override string Name => "fleet-page";

    public override IEnumerable<Figure> Run()
    {
        using var server = new PostgresServer();
        using var sqlite = SqliteDatabase.Temporary();
        using var postgres = new PostgresDatabase(server.ConnectionString);
        return [.. MeasureAsync("SQLite", sqlite).GetAwaiter().GetResult(), .. MeasureAsync("PostgreSQL", postgres).GetAwaiter().GetResult()];
    }

    private static async Task<List<Figure>> MeasureAsync(string storage, Database database)
    {
        var store = new FleetStore(database, TimeProvider.System);
        store.StoreFleet(
            new FleetSettings { Components = new Dictionary<string, ComponentSettings> { ["engine"] = new() { Costs = new Costs(1, 10) } } });
        Fill(database, store.Clock.GetUtcNow());
        using var pipeline = new EmbeddedPipeline(store);
        var fleet = new OpenFleet(store, pipeline, new ConfigurationBuilder().Build());
        await using var app = await Service.StartAsync(fleet, "http://127.0.0.1:0", new HashSet<Role> { Role.Web });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        List<Figure> figures =
        [
            .. Views.Select(view =>
            {
                var median = Enumerable.Range(0, 11).Select(_ => Seconds(() => Fetch(http, view.Query), runs: 1)).Order().ElementAt(5);
                return new Figure($"{storage}, {Assets:N0} assets: {view.Work}", $"{1000 * median:0} ms", "200 ms", median < TargetSeconds);
            }),
        ];
        await app.StopAsync();
        return figures;
    }

    private static void Fetch(HttpClient http, string query)
    {
        if (!http.GetStringAsync($"/?{query}").GetAwaiter().GetResult().Contains("asset?name=T-", StringComparison.Ordinal))
            throw new InvalidOperationException($"The page ?{query} lists no life.");
    }

    /// <summary>Rows of the size that a telemetry model leaves, with three reasons each, and an open alert for each due life.</summary>
    private static void Fill(Database database, DateTimeOffset now) => database.Write(session =>
    {
        var random = new Random(1);
        var reason = new Reason("coolant_temp", "coolant_temp has on average been 12.4 °C higher than for a typical life of this age.", 1.9);
        for (var i = 0; i < Assets; i++)
        {
            var (wear, left) = (1.02 * random.NextDouble(), 9000 * random.NextDouble());
            var life = new LifeStatus
            {
                Asset = $"T-{i}",
                Component = "engine",
                InstalledAt = now.AddDays(-400 * wear),
                Age = 400 * wear,
                HazardRate = wear / 900,
                CumulativeHazard = wear / 4,
                VitalSign = 1 - Math.Exp(-wear / 4),
                Wear = wear,
                State = wear >= 1 ? LifeState.Due : wear > 0.95 ? LifeState.Upcoming : LifeState.Ok,
                RemainingLife = new RemainingLife(left / 3, left, 2 * left),
                Reasons = [reason, reason, reason],
                Model = "boosted",
                ModelVersion = 1,
            };
            session.PutLife(new ScoredLife(life, wear, now.AddDays(i % 200 == 0 ? -1 : 3).UtcTicks));
            if (life.State == LifeState.Due)
                session.Apply(new AlertChange.Raise(new Alert(life) { Id = life.Asset, Time = now }, ""), now);
        }
    });
}
