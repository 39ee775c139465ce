using System.Data.Common;
using System.Diagnostics;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Scoring;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Stages;

internal enum GateState
{
    Unasked,
    Waiting,

    /// <summary>What was in the topics when it asked has been applied.</summary>
    Cleared,
}

/// <summary>
/// Keeps an alert back while the topics hold records that could show it to be wrong, and has the asset scored again once they are applied.
/// Topics are read in no order, and a due alert cannot be taken back. A live asset waits only for work orders and asset records. One whose
/// telemetry is history, or missing, waits for the telemetry too.
/// </summary>
internal sealed partial class AlertGate(WorkerContext context, Tenure tenure)
{
    /// <summary>A late alert is better than none, so a stage that makes no progress for this long is not waited for.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan Live = TimeSpan.FromHours(1);
    private static readonly TimeSpan MetadataAge = TimeSpan.FromMinutes(1);

    private readonly Lane _live = new(isHistory: false);
    private readonly Lane _history = new(isHistory: true);
    private readonly Stopwatch _sinceMetadata = new();
    private List<(RecordKind Kind, TopicPartition Partition)>? _inputs;

    public bool IsWaiting => _live.Waiting.Count + _history.Waiting.Count > 0;

    /// <summary>Gives the results that may be kept.</summary>
    public List<Scoring> Admit(List<Scoring> results, TimeSpan period, DateTimeOffset now)
    {
        var alerting = results.FindAll(result => result.Scored?.Alerts.Count > 0);
        if (alerting.Count == 0)
            return results;
        var livePeriod = Ticks.PeriodOf((now - Live).UtcTicks, period);
        var asking =
            alerting.Where(result => result.Asset.Gate == GateState.Unasked && result.Scored!.Alerts.Any(change => change is AlertChange.Raise));
        foreach (var assets in asking.GroupBy(result => result.Asset.Period >= livePeriod ? _live : _history, result => result.Asset).ToList())
            Ask(assets.Key, [.. assets]);

        // Only now, because the work orders that have just been applied are what make the requests.
        var versions = tenure.Read(session => session.RequestVersions(alerting.Column(result => result.Asset.Name)));
        foreach (var asset in alerting.Select(result => result.Asset))
        {
            if (versions.TryGetValue(asset.Name, out var version) && version != asset.Request?.Version)
                (asset.AwaitsRequest, asset.IsOutdated) = (true, false);
        }

        return results.FindAll(result => result.Asset is { AwaitsRequest: false, Gate: not GateState.Waiting });
    }

    /// <summary>The assets whose wait is over.</summary>
    public List<ScorerAsset> Opened()
    {
        var opened = new List<ScorerAsset>();
        foreach (var lane in (Lane[])[_live, _history])
        {
            while (lane.Waiting.Count > 0 && IsOver(lane.Backlog ??= BacklogOf(lane)))
            {
                opened.AddRange(lane.Waiting);
                (lane.Waiting, lane.Next, lane.Backlog) = (lane.Next, [], null);
            }
        }

        opened.ForEach(asset => asset.Gate = GateState.Cleared);
        return opened;
    }

    public void Forget(HeldPartition partition)
    {
        foreach (var lane in (Lane[])[_live, _history])
            (lane.Waiting, lane.Next, lane.Backlog) = ([.. lane.Waiting.Concat(lane.Next).Where(asset => asset.Partition != partition)], [], null);
    }

    private void Ask(Lane lane, List<ScorerAsset> assets)
    {
        if (lane.Waiting.Count > 0)
        {
            lane.Next.AddRange(assets);
        }
        else
        {
            lane.Backlog = BacklogOf(lane);
            if (!IsOver(lane.Backlog))
                lane.Waiting = assets;
        }

        assets.ForEach(asset => asset.Gate = lane.Waiting.Count > 0 ? GateState.Waiting : GateState.Cleared);
    }

    private bool IsOver(TopicBacklog backlog)
    {
        try
        {
            while (!backlog.IsWorkedOff())
            {
                if (backlog.SinceProgress < Patience && backlog.Silence < Patience)
                    return false;
                NotWaiting(context.Log, Words.Of(backlog.Role));
                backlog.SkipStage();
            }

            return true;
        }
        catch (DbException)
        {
            return backlog.SinceProgress >= Patience;
        }
    }

    private TopicBacklog BacklogOf(Lane lane)
    {
        var (kafka, database) = (context.Broker.Publisher, context.Store.Database);
        return lane.IsHistory
            ? new TopicBacklog(
                kafka, database, (WorkerRole.Ingest, Inputs(withTelemetry: true)), (WorkerRole.Aggregator, context.Broker.Readings.Partitions()),
                (WorkerRole.Scorer, tenure.Partitions.Select(partition => partition.Id)))
            : new TopicBacklog(kafka, database, (WorkerRole.Ingest, Inputs(withTelemetry: false)));
    }

    private IEnumerable<TopicPartition> Inputs(bool withTelemetry)
    {
        if (_inputs is null || _sinceMetadata.Elapsed > MetadataAge)
        {
            _inputs = [.. context.Broker.Publisher.PartitionsOf(context.Settings.Inputs.Select(input => input.Name))
                .Select(partition => (context.Settings.Inputs.First(input => input.Name == partition.Topic).Kind, partition))];
            _sinceMetadata.Restart();
        }

        foreach (var (_, partition) in _inputs.Where(input => withTelemetry || input.Kind != RecordKind.Telemetry))
            yield return partition;
    }

    [LoggerMessage(LogLevel.Warning, "No {Role} worker is getting through its records. Alerts are raised without waiting for them.")]
    private static partial void NotWaiting(ILogger log, string role);

    /// <summary>Those who ask while others wait come next, since the backlog that is being followed was measured before they asked.</summary>
    private sealed class Lane(bool isHistory)
    {
        public bool IsHistory { get; } = isHistory;

        public TopicBacklog? Backlog { get; set; }

        public List<ScorerAsset> Waiting { get; set; } = [];

        public List<ScorerAsset> Next { get; set; } = [];
    }
}
