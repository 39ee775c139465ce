using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>What the brokers know of topics.</summary>
internal static class Topics
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan ControllerPatience = TimeSpan.FromSeconds(1);

    /// <summary>Creates those that are missing. Where that is not allowed, asking about a topic may still make the broker create it.</summary>
    public static void CreateMissing(this Publisher kafka, IEnumerable<string> topics, int partitions) => kafka.Ask(admin =>
    {
        var missing = topics.Except(admin.GetMetadata(Patience).Topics.Select(topic => topic.Topic)).ToList();
        if (missing.Count == 0)
            return false;
        try
        {
            var wanted = missing.Select(topic => new TopicSpecification { Name = topic, NumPartitions = partitions });
            admin.CreateTopicsAsync(wanted, new CreateTopicsOptions { RequestTimeout = 2 * ControllerPatience }).GetAwaiter().GetResult();
        }
        catch (KafkaException)
        {
            missing.ForEach(topic => admin.GetMetadata(topic, Patience));
        }

        return true;
    });

    /// <summary>Zero for a topic that does not exist, or that may not be seen.</summary>
    public static int PartitionCount(this Publisher kafka, string topic) =>
        kafka.Ask(admin => admin.GetMetadata(topic, Patience).Topics[0].Partitions.Count);

    /// <summary>The partitions of those of the topics that exist. Asking this way creates none.</summary>
    public static List<TopicPartition> PartitionsOf(this Publisher kafka, IEnumerable<string> topics) =>
        kafka.Ask(admin => admin.GetMetadata(Patience).Topics
        .IntersectBy(topics, topic => topic.Topic)
        .SelectMany(topic => topic.Partitions.Select(partition => new TopicPartition(topic.Topic, partition.PartitionId)))
        .ToList());

    /// <summary>Throws unless a broker answers promptly.</summary>
    public static void Probe(this Publisher kafka, string topic) => kafka.Ask(admin => admin.GetMetadata(topic, TimeSpan.FromSeconds(2)));

    /// <summary>
    /// What tells each topic from an earlier one of its name. Brokers before Kafka 2.8 give none, and nor does a cluster without a controller.
    /// </summary>
    public static async Task<Dictionary<string, string>> IdsAsync(this Publisher kafka, IEnumerable<string> topics)
    {
        try
        {
            var options = new DescribeTopicsOptions { RequestTimeout = ControllerPatience };
            return (await kafka.Ask(admin => admin.DescribeTopicsAsync(TopicCollection.OfTopicNames(topics), options))).TopicDescriptions
                .Where(topic => topic.TopicId is { } id && (id.MostSignificantBits.Value, id.LeastSignificantBits.Value) != (0, 0))
                .ToDictionary(topic => topic.Name, topic => topic.TopicId.ToString());
        }
        catch (KafkaException)
        {
            return [];
        }
    }

    /// <summary>The offset after the last committed record of each partition that has ever had one.</summary>
    public static List<TopicPartitionOffset> Ends(this Publisher kafka, IEnumerable<TopicPartition> partitions) => kafka.Ask(admin =>
    {
        var asked =
            partitions.Select(partition => new TopicPartitionOffsetSpec { TopicPartition = partition, OffsetSpec = OffsetSpec.Latest() }).ToList();
        if (asked.Count == 0)
            return [];
        var options = new ListOffsetsOptions { RequestTimeout = Patience, IsolationLevel = IsolationLevel.ReadCommitted };
        return admin.ListOffsetsAsync(asked, options).GetAwaiter().GetResult().ResultInfos
            .Select(result => result.TopicPartitionOffsetError.TopicPartitionOffset).Where(end => end.Offset.Value > 0).ToList();
    });
}
