using StackExchange.Redis;
using Survival.Storage.Redis;
using Survival.TestSupport.Services;

namespace Survival.Storage.Tests;

public sealed class RedisTests(RedisServer server) : IClassFixture<RedisServer>
{
    [Fact]
    public void A_paused_owners_save_is_refused()
    {
        using var redis = new RedisCheckpoints(server.Address);
        var (first, second) = (new CheckpointHold("paused", "first", 0), new CheckpointHold("paused", "second", 0));
        Assert.Null(redis.Claim(first));
        Assert.True(redis.Save(first with { Step = 1 }, [("A", [1])], new Checkpoint(10, 1, IsSettled: true)));
        Assert.Equal(new Checkpoint(10, 1, IsSettled: true), redis.Claim(second));
        Assert.False(redis.Save(first with { Step = 2 }, [("A", [2])], new Checkpoint(20, 1, IsSettled: false)));
        Assert.Equal([1], redis.States(second)!["A"]);
        Assert.Null(redis.States(first));
    }

    [Fact]
    public void A_save_that_timed_out_but_happened_can_be_made_again_and_one_that_was_lost_is_noticed()
    {
        using var redis = new RedisCheckpoints(server.Address);
        var hold = new CheckpointHold("retried", "owner", 0);
        redis.Claim(hold);
        Assert.Equal([true, true, true, false, false], new long[] { 1, 1, 2, 1, 4 }.Select(step =>
            redis.Save(hold with { Step = step }, [("offset", [(byte)step])], new Checkpoint(step, 0, IsSettled: false))));
        Assert.Equal([2], redis.States(hold)!["offset"]);
        Assert.Equal(2, redis.Claim(hold)!.Offset);
    }

    [Fact]
    public async Task Many_states_are_saved_on_Redis_Cluster()
    {
        using var node =
            RedisServer.With("--cluster-enabled", "yes", "--cluster-port", $"{Loopback.FreePort()}", "--cluster-announce-ip", "127.0.0.1");
        using (var admin = await ConnectionMultiplexer.ConnectAsync(node.Address + ",allowAdmin=true"))
        {
            var only = admin.GetServers()[0];
            await only.ExecuteAsync("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
            await Eventually.True(
                () => only.Execute("CLUSTER", "INFO").ToString().Contains("cluster_state:ok", StringComparison.Ordinal), "the cluster to form");
        }

        using var redis = new RedisCheckpoints("redis://" + node.Address);
        var hold = new CheckpointHold("many", "owner", 0);
        redis.Reset(hold);
        Assert.True(redis.Save(hold with { Step = 1 }, [.. Enumerable.Range(0, 10_000).Select(number => ($"A{number}", new byte[] { 1 }))],
            new Checkpoint(1, 0, false)));
        Assert.Equal(10_000, redis.States(hold)!.Count);
    }
}
