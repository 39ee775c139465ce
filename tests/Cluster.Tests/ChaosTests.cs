using Survival.Cluster.Tests.Support;
using Survival.Pipeline.Cluster;
using Survival.TestSupport.Services;

namespace Survival.Cluster.Tests;

/// <summary>Workers that die, freeze, come and go, under load.</summary>
public sealed class ChaosTests(Servers servers) : IClassFixture<Servers>
{
    [Fact]
    public async Task Each_role_is_killed_three_times()
    {
        using var cluster = Busy();
        string[] roles = ["ingest", "aggregator", "scorer", "alerts", "web"];
        var processes = await Task.WhenAll(roles.Select(role => Task.Run(() => cluster.Start(role))));
        await Task.WhenAll(processes.Select(process => Eventually.True(process.IsReadyAsync, "a role to be ready")));
        await using var load = new Load(cluster, seed: 2);

        // Each round begins with another role, so each dies both while it is being fed and while it feeds a dead one.
        for (var round = 0; round < 3; round++)
        {
            await load.FlowsAsync();
            await Task.WhenAll(roles.Select((role, index) => Task.Run(async () =>
            {
                await Task.Delay(300 * ((index + round) % 3));
                processes[index].Kill();
                processes[index] = await cluster.StartReadyAsync(role);
            })));
        }

        await load.AssertNothingWasLostOrDoubledAsync();
        Assert.Equal(36, (await processes[^1].GetJsonAsync("v1/lives"))["lives"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_worker_is_paused_past_its_group_timeout_and_resumed()
    {
        using var cluster = Busy();
        var sleeper = await cluster.StartReadyAsync("ingest,aggregator,scorer");
        await using var load = new Load(cluster, seed: 3);
        await load.FlowsAsync();
        var owners = cluster.Owners();

        sleeper.Signal("STOP");
        await cluster.StartReadyAsync();
        await Eventually.True(() => !cluster.Owners().Overlaps(owners), "the partitions to move");
        await load.FlowsAsync();
        sleeper.Signal("CONT");

        await Eventually.True(async () => await TestCluster.MetricAsync(sleeper, "survival_fenced_total") >= 3, "all three roles to be fenced off");
        await SharedAsync(cluster, workers: 2);
        await load.AssertNothingWasLostOrDoubledAsync();
    }

    [Fact]
    public async Task Workers_scale_from_one_to_three_and_back_with_a_rolling_restart_under_lag()
    {
        using var cluster = Busy();
        var first = await cluster.StartReadyAsync();
        await using var load = new Load(cluster, seed: 4);
        SurvivalService[] others = [cluster.Start(), cluster.Start()];
        await SharedAsync(cluster, workers: 3);
        await load.FlowsAsync();

        // The one that stays is not the one that began, so every partition moves while records pile up in it.
        Assert.Equal(0, first.Stop());
        Assert.Equal(0, others[0].Stop());
        await SharedAsync(cluster, workers: 1);
        await Eventually.True(others[1].IsReadyAsync, "the last worker to be ready");
        await Eventually.True(
            async () => await TestCluster.MetricAsync(others[1], "survival_consumer_partitions") == 6 * TestCluster.Partitions,
            "it to report every partition");
        await load.AssertNothingWasLostOrDoubledAsync();
    }

    /// <summary>As a large fleet is: most changes are only in Redis.</summary>
    private TestCluster Busy() => new(servers) { Settings = { ["Workers:SettledPerSecond"] = "1" } };

    private static Task SharedAsync(TestCluster cluster, int workers) => Eventually.True(
        () => Enum.GetValues<WorkerRole>().All(role =>
            cluster.Shares(role) is var shares && shares.Count == workers
                && shares.Sum() == TestCluster.Partitions * (role == WorkerRole.Ingest ? 4 : 1)),
        $"every partition to have an owner among {workers}");
}
