using Confluent.Kafka;
using Survival.Core;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>
/// A topic between two stages, with the number of partitions that it had when first used. An asset's state belongs to its partition, so
/// partitions that are added later get nothing until the stored setting is removed.
/// </summary>
/// <param name="Id">New each time that the number is fixed. It keeps apart the Redis keys of different layouts and different databases.</param>
internal sealed record InnerTopic(string Name, int Count, string Id)
{
    private readonly TopicPartition[] _partitions = [.. Enumerable.Range(0, Count).Select(number => new TopicPartition(Name, number))];

    /// <summary>The topic that a role reads.</summary>
    public static InnerTopic Of(WorkerRole reader, ClusterSettings settings, Publisher kafka, Database database)
    {
        var name = settings.TopicsOf(reader)[0];
        var count = kafka.PartitionCount(name);
        if (count == 0)
            throw new UnavailableException($"Kafka has no topic {name}, and would not create it. Create it, or allow this client to.");

        var topic = database.Write(session =>
        {
            session.Lock("layout");
            if (Stored(session, reader) is { } known && known.Name == name)
                return known;
            var fresh = new InnerTopic(name, count, Guid.NewGuid().ToString("N")[..12]);
            session.PutSetting(SettingOf(reader), Json.Write(fresh));
            session.Repartition(Words.Of(reader), count);
            return fresh;
        });
        return topic.Count <= count
            ? topic
            : throw new UnavailableException(
                $"The topic {name} has {count} partitions, but the stored fleet is spread over {topic.Count}. Give it {topic.Count}.");
    }

    /// <summary>Null before the topic's first use.</summary>
    public static InnerTopic? Stored(Session session, WorkerRole reader) =>
        session.Setting(SettingOf(reader)) is { } json ? Json.Read<InnerTopic>(json) : null;

    public IReadOnlyList<TopicPartition> Partitions() => _partitions;

    public TopicPartition PartitionOf(int hash) => _partitions[hash % Count];

    /// <summary>
    /// Brings together what goes to each partition, and keeps its order. The producer sends a request for each partition that it has records
    /// for every few milliseconds, so records that take turns would make many small requests.
    /// </summary>
    public IEnumerable<T> ByPartition<T>(IEnumerable<T> records, Func<T, int> hashOf) => records.OrderBy(record => hashOf(record) % Count);

    private static string SettingOf(WorkerRole reader) => "layout:" + Words.Of(reader);
}
