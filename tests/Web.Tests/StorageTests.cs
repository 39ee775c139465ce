using System.Net;
using Survival.Contracts;
using Survival.Core.Scoring;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;

namespace Survival.Web.Tests;

public sealed class StorageTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Searching_sorting_and_counting_agree_with_doing_it_in_memory(bool onPostgres)
    {
        using Database database = onPostgres ? new PostgresDatabase(postgres.CreateDatabase()) : SqliteDatabase.Temporary();
        var (now, draw) = (DateTimeOffset.UtcNow, new Random(1));
        string[] letters = ["a", "A", "%", "_", "!", "é"];
        var lives = Enumerable.Range(0, 150).Select(i => new ScoredLife(
            new LifeStatus
            {
                Asset = string.Concat(draw.GetItems(letters, 3)) + i,
                Component = i % 2 == 0 ? "pump" : "fan",
                Age = draw.Next(9),
                Wear = i % 5 == 0 ? null : draw.Next(9),
                RemainingLife = i % 7 == 0 ? null : new RemainingLife(0, draw.Next(9), 9),
                State = draw.GetItems([LifeState.Ok, LifeState.Due, LifeState.Upcoming, LifeState.Unscored], 1)[0],
            },
            draw.Next(9), i % 3 == 0 ? null : now.UtcTicks + draw.Next(-1, 2))).ToList();
        database.Write(session => lives.ForEach(life => session.PutLife(life)));

        Seeded.Cases(100, random =>
        {
            var filter = new LifeQuery(
                now)
            { Component = random.Next(2) == 0 ? "pump" : null, State = random.Next(2) == 0 ? (LifeState)random.Next(5) : null };
            var ranking = new LifeRanking(filter, random.Next(2) == 0 ? letters[random.Next(letters.Length)] : null, (LifeOrder)random.Next(5));
            var expected = lives.Where(life => life.Status.Component == (filter.Component ?? life.Status.Component))
                .Where(life => (filter.State ?? life.At(now).State) == life.At(now).State)
                .Where(life => life.Status.Asset.Contains(ranking.Search ?? "", StringComparison.OrdinalIgnoreCase))
                .OrderBy(life => ranking.Order switch
                {
                    LifeOrder.Urgency => -life.Urgency,
                    LifeOrder.Wear => -life.Status.Wear,
                    LifeOrder.LifeLeft => life.Status.RemainingLife?.P50,
                    LifeOrder.Age => -life.Status.Age,
                    _ => 0,
                } ?? double.MaxValue)
                .ThenByDescending(life => ranking.Order == LifeOrder.Wear ? life.Urgency : 0)
                .ThenBy(life => life.Status.Asset, StringComparer.Ordinal).Select(life => life.Status.Asset).ToList();
            Assert.Equal(expected.Skip(2).Take(20), database.Read(session => ranking.Read(session, 2, 20, life => life.Asset)));
            Assert.Equal(expected.Count, database.Read(ranking.Count).Of(filter.State));
        });
    }

    [Fact]
    public async Task Every_page_works_on_PostgreSQL_and_an_outage_is_a_503_that_passes()
    {
        using var database = new PostgresDatabase(postgres.CreateDatabase());
        await using var site = await Site.StartAsync(database: database);
        (await site.PostAsync("v1/telemetry", $"{Site.Reading("A", 2000)}\n{Site.Reading("silent", 5, hoursAgo: 900)}\n{{}}")).Json(202);
        string[] routes =
            ["", "lives.csv", "asset?name=A", "alerts", "components", "component?name=pump", "data", "v1/components", "v1/assets/A", "v1/refit"];
        foreach (var route in routes)
            Assert.Equal((route, HttpStatusCode.OK), (route, (await site.GetAsync(route)).Status));

        postgres.Stop();
        try
        {
            var refused = await site.PostAsync("v1/telemetry", Site.Reading("B", 1));
            refused.IsProblem(503);
            Assert.Contains("Retry-After", refused.Headers.Keys);
            (await site.GetAsync("readyz")).IsProblem(503, "storage");
            (await site.GetAsync("healthz")).Json();
            Assert.Equal(HttpStatusCode.OK, (await site.GetAsync("metrics")).Status);
        }
        finally
        {
            postgres.Start();
        }

        await Eventually.True(async () => (await site.PostAsync("v1/telemetry", Site.Reading("B", 1))).Status == HttpStatusCode.Accepted, "recovery");
    }
}
