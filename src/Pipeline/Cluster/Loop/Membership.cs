using Confluent.Kafka;
using Survival.Pipeline.Cluster.Kafka;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>All that a worker holds for its partitions. Dropping it loses nothing, since the next owner starts from what was saved.</summary>
internal sealed class Membership
{
    private readonly WorkerContext _context;
    private readonly Tenure _tenure;

    public Membership(WorkerContext context)
    {
        (_context, _tenure) = (context, context.NewTenure());
        Stage = context.NewStage(_tenure);
    }

    public IStage Stage { get; }

    public IReadOnlyList<HeldPartition> Partitions => _tenure.Partitions;

    public HeldPartition? Find(string topic, int number)
    {
        for (var i = 0; i < Partitions.Count; i++)
        {
            if (Partitions[i].Number == number && Partitions[i].Id.Topic == topic)
                return Partitions[i];
        }

        return null;
    }

    public void Claim(IEnumerable<TopicPartition> assigned)
    {
        foreach (var topic in assigned.GroupBy(id => id.Topic))
        {
            var topicId = _context.Persistence.Until(() => _context.Broker.Publisher.IdOf(topic.Key));
            foreach (var id in topic)
            {
                var (partition, states) = _tenure.Claim(id, topicId);
                Stage.Take(partition, states);
                foreach (var found in states)
                {
                    if (found.IsUnsettled)
                        partition.Unsettled.Add(partition.Assets[found.Asset]);
                    if (found.From == Tier.Postgres)
                        partition.Assets[found.Asset].MarkUnsaved();
                }
            }
        }
    }

    public void Flush(HashSet<HeldPartition> settling)
    {
        if (Partitions.Count == 0)
            return;
        Stage.Flush(settling);
        _tenure.Save();
    }

    public void Release(IEnumerable<HeldPartition> partitions)
    {
        foreach (var partition in partitions)
        {
            Stage.Release(partition);
            _tenure.Release(partition);
        }
    }
}
