using System.Text.Json.Nodes;
using Survival.Cluster.Tests.Support;

namespace Survival.Cluster.Tests;

public sealed class CommandTests(Servers servers) : IClassFixture<Servers>
{
    [Fact]
    public async Task Every_command_prints_on_a_cluster_what_it_prints_embedded()
    {
        using var cluster = new TestCluster(servers);
        using var folder = new TempFolder();
        var service = cluster.Start();
        SurvivalProgram.Run("simulate", "--out", folder.Path, "--assets", "10", "--days", "900").Succeeded();
        string[][] commands =
        [
            ["import", "--fleet", folder.File("fleet.yaml"), "--telemetry", folder.File("telemetry.csv"), "--maintenance",
                folder.File("maintenance.csv"),
                "--assets", folder.File("assets.csv")],
            ["refit", "--model", "age"], ["backtest", "--model", "age", "--component", "engine"], ["status"], ["rejected"], ["forecast"], ["analyze"],
            ["models", "--promote", "1"],
        ];
        foreach (var command in commands)
        {
            var embedded = Task.Run(() => SurvivalProgram.Json([.. command, "--data", folder.File("data")]), TestContext.Current.CancellationToken);
            var actual = JsonNode.Parse(cluster.Run([.. command, "--json"]).Succeeded().Output)!;
            Assert.Equal(Timeless(await embedded), Timeless(actual));
        }

        Assert.Equal(
            EmbeddedRun.DueAlerts(cluster.Store).Count, JsonNode.Parse(cluster.Run("alerts", "--json").Succeeded().Output)!["alerts"]!.AsArray()
            .Count(alert => (string?)alert!["kind"] == "replacement-due"));
        cluster.Run("export", "--out", folder.File("export")).Succeeded();
        Assert.NotEmpty(Directory.GetFiles(folder.File("export")));

        string[] routes =
        [
            "", "v1/lives?limit=2", "v1/lives?state=silent", "v1/assets/T01", "v1/assets/T01/snapshots", "v1/assets/T01/history", "v1/alerts",
            "v1/components",
            "v1/components/engine/model", "v1/components/engine/population", "v1/components/engine/forecast", "v1/rejected", "metrics",
        ];
        foreach (var route in routes)
            Assert.True((await service.Http.GetAsync(route, TestContext.Current.CancellationToken)).IsSuccessStatusCode, route);
        var answer = await service.PostAsync("v1/telemetry", """{"asset":"N1","time":"2025-01-01T00:00:00Z","signals":{"payload":1}}""");
        Assert.Equal(1, (int)answer["accepted"]!);
    }

    [Fact]
    public async Task A_command_that_cannot_go_on_says_why_and_shows_no_secret()
    {
        using var cluster = new TestCluster(servers);
        using var folder = new TempFolder();
        string[] import = ["import", "--telemetry", folder.Write("t.csv", "asset,time,x\nA,2020-01-01T00:00:00Z,1\n")];
        var nobody = $"127.0.0.1:{Loopback.FreePort()}";
        (string Says, int ExitCode, string[] Arguments)[] cases =
        [
            ("No aggregator and no scorer is consuming", 1, import),
            ($"Kafka at {nobody} cannot be used", 1, [.. import, "--kafka", nobody]),
            ($"PostgreSQL at {nobody} cannot be used", 1, ["status", "--postgres", $"postgres://me:hunter2@{nobody}/fleet"]),
            ("--postgres (SURVIVAL_POSTGRES) cannot be read", 1, ["status", "--postgres", "Host=127.0.0.1;hunter2"]),
            ("--redis (SURVIVAL_REDIS) cannot be read", 1, ["serve", "--urls", "http://127.0.0.1:0", "--redis", "127.0.0.1,pasword=hunter2"]),
            ("not both", 2, ["status", "--data", folder.Path, "--postgres", "Host=127.0.0.1;Password=hunter2"]),
        ];
        await Task.WhenAll(cases.Select(expected => Task.Factory.StartNew(
            () =>
            {
                var run = cluster.Run(expected.Arguments);
                Assert.Contains(expected.Says, run.Error, StringComparison.Ordinal);
                Assert.Equal(expected.ExitCode, run.ExitCode);
                Assert.DoesNotMatch("hunter2|   at ", run.Error + run.Output);
            },
            TestContext.Current.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }

    // What the wall clock decides differs between any two runs.
    private static string Timeless(JsonNode output) =>
        System.Text.RegularExpressions.Regex.Replace(output.ToJsonString(), "\"(createdAt|promotedAt|seconds)\":[^,}]*", "");
}
