using Confluent.Kafka;
using Survival.Core.Binary;
using Survival.Pipeline.Cluster.Loop;

namespace Survival.Cluster.Tests;

public sealed class SettlingTests
{
    [Theory]
    [InlineData(10, 1000, 24)]
    [InlineData(400, 1, 24)]
    [InlineData(400, 400, 2)]
    [InlineData(5000, 5000, 1)]
    public void A_flush_settles_about_a_thousand_assets_counting_those_of_the_batch_in_hand(int assets, int records, int partitionsDue)
    {
        var partitions = Enumerable.Range(0, 24).Select(number =>
        {
            var partition = new HeldPartition(new TopicPartition("readings", number), 0) { SettledOffset = 0, Generation = 0, Offset = records };
            for (var asset = 0; asset < assets; asset++)
                partition.Assets[$"T{asset}"] = new Stateless($"T{asset}", partition);
            return partition;
        }).ToList();
        Assert.Equal(partitionsDue, Settling.Due(partitions, assetsPerSecond: 500, quiet: Settling.Shortest).Count);
    }

    private sealed class Stateless(string name, HeldPartition partition) : HeldAsset(name, partition)
    {
        public override void Write(ByteWriter writer, Tier tier)
        {
        }
    }
}
