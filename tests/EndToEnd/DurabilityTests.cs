using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Survival.Storage.Sqlite;
using Survival.TestSupport.Services;

namespace Survival.EndToEnd;

/// <summary>Guarantee 1 on embedded storage, with real processes.</summary>
public sealed class DurabilityTests : IDisposable
{
    private const int Assets = 20;
    private static readonly DateTime Start = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _folder = new();
    private readonly string[] _storage;

    public DurabilityTests()
    {
        var fleet = _folder.Write("fleet.yaml", """
            signals:
              hours: { kind: counter }
            components:
              engine: { clock: hours, maxAge: 100, costs: { planned: 1, failure: 10 } }
            """);
        _storage = ["--data", _folder.File("data"), "--fleet", fleet];
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_was_acknowledged_survives_three_kills_under_load()
    {
        var (acknowledged, sent) = (new ConcurrentBag<int>(), 0);
        for (var kill = 1; kill <= 3; kill++)
        {
            using var doomed = new SurvivalService(_storage);
            var senders = Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
            {
                try
                {
                    for (var hour = Interlocked.Increment(ref sent); hour < 100_000; hour = Interlocked.Increment(ref sent))
                    {
                        await doomed.PostAsync("v1/telemetry", Readings(hour));
                        acknowledged.Add(hour);
                    }
                }
                catch (Exception failure) when (failure is HttpRequestException or IOException)
                {
                    // The service has been killed.
                }
            })).ToArray();
            await Eventually.True(() => acknowledged.Count >= 80 * kill, "requests to be acknowledged");
            doomed.Kill();
            await Task.WhenAll(senders);
        }

        using var service = new SurvivalService(_storage);
        var again = await service.PostAsync("v1/telemetry", string.Concat(acknowledged.Select(Readings)));
        Assert.Equal((0, Assets * acknowledged.Count), ((int)again["accepted"]!, (int)again["repeated"]!));

        // Sending what was in doubt completes the history, and nothing counts twice.
        await service.PostAsync("v1/telemetry", string.Concat(Enumerable.Range(1, sent).Select(Readings)));
        Assert.Equal(Enumerable.Repeat((double)sent, Assets),
            (await service.GetJsonAsync("v1/lives"))["lives"]!.AsArray().Select(life => (double)life!["age"]!));
        Assert.Equal(Assets, (await service.GetJsonAsync("v1/alerts"))["alerts"]!.AsArray().Count);
    }

    [Fact]
    public async Task Nothing_is_acknowledged_while_storage_refuses_writes_and_the_service_recovers_by_itself()
    {
        using var service = new SurvivalService(_storage);
        using var database = SqliteDatabase.Open(_folder.File("data"));
        database.Write(
            session => session.ExecuteScript("CREATE TRIGGER full_disk BEFORE INSERT ON lives BEGIN SELECT RAISE(ROLLBACK, 'disk full'); END"));

        using var body = new StringContent(Readings(1));
        using var refused = await service.Http.PostAsync("v1/telemetry", body, TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);

        database.Write(session => session.ExecuteScript("DROP TRIGGER full_disk"));
        Assert.Equal(Assets, (int)(await service.PostAsync("v1/telemetry", Readings(1)))["accepted"]!);
    }

    [Fact]
    public async Task An_import_beside_a_running_service_shares_its_snapshots()
    {
        using var service = new SurvivalService(_storage);
        var file = _folder.Write("odd.ndjson", string.Concat(Enumerable.Range(0, 60).Select(n => Readings((2 * n) + 1))));

        var import = Task.Run(() => SurvivalProgram.Json(["import", .. _storage, "--telemetry", file]), TestContext.Current.CancellationToken);
        for (var hour = 2; hour <= 120; hour += 2)
            await service.PostAsync("v1/telemetry", Readings(hour));

        Assert.Equal(60 * Assets, (int)(await import)["accepted"]!);
        Assert.Equal(
            120 * Assets, (int)(await service.PostAsync("v1/telemetry", string.Concat(Enumerable.Range(1, 120).Select(Readings))))["repeated"]!);
        Assert.Equal(Assets, (await service.GetJsonAsync("v1/alerts"))["alerts"]!.AsArray().Count);
    }

    [Fact]
    public async Task An_import_that_was_killed_can_simply_be_run_again()
    {
        var text = string.Concat(Enumerable.Range(1, 2000).Select(Readings));
        using (var killed = Process.Start(SurvivalProgram.StartInfo(["import", .. _storage, "--telemetry", "-"]))!)
        {
            // A pipe holds little, so this returns only once most of it has been read.
            await killed.StandardInput.WriteAsync(text[..(text.Length * 3 / 4)]);
            killed.Kill();
            await killed.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        var report = SurvivalProgram.Json(["import", .. _storage, "--telemetry", _folder.Write("all.ndjson", text)]);

        Assert.Equal(2000 * Assets, (int)report["accepted"]! + (int)report["repeated"]!);
        Assert.Equal(Enumerable.Repeat(2000.0, Assets),
            SurvivalProgram.Json(["status", .. _storage[..2]])["lives"]!.AsArray().Select(life => (double)life!["age"]!));
    }

    private static string Readings(int hour) => string.Concat(Enumerable.Range(0, Assets).Select(asset =>
        FormattableString.Invariant($$$"""{"asset":"T{{{asset}}}","time":"{{{Start.AddHours(hour):s}}}Z","signals":{"hours":{{{hour}}} }}""") + "\n"));
}
