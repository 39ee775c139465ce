using System.Diagnostics;
using Confluent.Kafka;
using Survival.Core;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Storage;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// What was in some topics at one moment, followed through the stages. Each stage's partitions are measured only when the stage before
/// has passed everything on.
/// </summary>
internal sealed class TopicBacklog(
    Publisher kafka, Database database, params IEnumerable<(WorkerRole Role, IEnumerable<TopicPartition> Partitions)> stages)
{
    private readonly Queue<(WorkerRole Role, IEnumerable<TopicPartition> Partitions)> _stages = new(stages);
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private List<TopicPartitionOffset>? _ends;
    private long _left = -1;

    /// <summary>The stage that it waits for.</summary>
    public WorkerRole Role => _stages.Peek().Role;

    /// <summary>How long ago a worker of that stage was heard of, if ever.</summary>
    public TimeSpan? Silence { get; private set; }

    public TimeSpan SinceProgress => _sinceProgress.Elapsed;

    public bool IsWorkedOff()
    {
        while (_stages.Count > 0)
        {
            _ends ??= kafka.Ends(_stages.Peek().Partitions);
            if (_ends.Count > 0 && Left(_ends) is > 0 and var left)
            {
                if (left != _left)
                    _sinceProgress.Restart();
                _left = left;
                return false;
            }

            SkipStage();
        }

        return true;
    }

    public void SkipStage()
    {
        _stages.Dequeue();
        (_ends, _left) = (null, -1);
        _sinceProgress.Restart();
    }

    private long Left(List<TopicPartitionOffset> ends) => database.Read(session =>
    {
        Silence = session.SilenceOf(Words.Of(Role));
        var reached = session.Progress(Words.Of(Role)).ToDictionary(partition => (partition.Topic, partition.Number), partition => partition.Offset);
        return ends.Sum(end => Math.Max(0, end.Offset.Value - reached.GetValueOrDefault((end.Topic, end.Partition.Value))));
    });
}
