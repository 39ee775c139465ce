using Confluent.Kafka;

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
        foreach (var id in assigned)
        {
            var (partition, states) = _tenure.Claim(id, _context.TopicIds.GetValueOrDefault(id.Topic, ""));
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
