using System.Diagnostics;
using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Scoring;
using Survival.HazardScorer;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// Scores the assets whose snapshots, work orders or rules have changed. Alerts, and whatever a rescore finds, are stored at once; lives
/// that have only aged wait until their partition settles.
/// </summary>
internal sealed class ScorerStage(WorkerContext context, Tenure tenure) : IStage
{
    private const int MostBytes = 64 << 20;
    private const int RequestsAtOnce = 5000;
    private static readonly TimeSpan Polling = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan AgeingStep = TimeSpan.FromSeconds(5);

    private readonly ScoringQueue _queue = new(tenure);
    private readonly AlertGate _gate = new(context, tenure);
    private readonly Dictionary<ScorerAsset, long> _imported = [];
    private readonly List<Rejection> _strays = [];
    private readonly Stopwatch _sincePoll = new();
    private ScoringRules? _rules;
    private DateTimeOffset _nextAgeing;
    private long _bytes;
    private bool _hasMissed;

    public bool IsFull => _bytes > MostBytes;

    public TimeSpan Rest => _queue.HasWork ? TimeSpan.Zero : _gate.IsWaiting ? Polling / 5 : Polling;

    public void Take(HeldPartition partition, IReadOnlyList<FoundState> states)
    {
        foreach (var found in states)
        {
            var asset = ScorerAsset.Read(found, partition);
            partition.Assets[asset.Name] = asset;
            if (found.IsUnsettled)
                asset.NoteChange(ScorerAsset.NoPeriod);
            if (asset.ChangedFrom is not null)
                _queue.Add(asset);
        }

        _rules = null;
    }

    public void Release(HeldPartition partition)
    {
        _queue.Forget(partition);
        _gate.Forget(partition);
    }

    public void Missed(HeldPartition partition) => _hasMissed = true;

    public void BeginBatch()
    {
    }

    public void Handle(in Incoming record)
    {
        _bytes += record.Value.Length;
        try
        {
            var message = SnapshotMessage.Read(record.Value);
            var asset = AssetOf(Names.Of(record.Key), record.Partition);
            if (!asset.Hear(message))
                return;
            asset.MarkChanged();
            if (message.Import != 0)
            {
                _imported[asset] = message.Import;
                (asset.AwaitsRequest, asset.Request, asset.IsOutdated) = (true, null, false);
                return;
            }

            asset.Arrived = asset.Arrived == 0 ? message.Arrived : asset.Arrived;
            _queue.Add(asset);
        }
        catch (InvalidDataException damaged)
        {
            _strays.Add(StrayMessage.Rejection(record, damaged));
        }
    }

    public void Flush(HashSet<HeldPartition> settling)
    {
        var now = context.Store.Clock.GetUtcNow();
        var rules = Poll(now);
        SendAside();
        _gate.Opened().ForEach(_queue.Add);
        var results = _gate.Admit(_queue.Score(rules, now), rules.Fleet.Period, now);
        List<Scoring> urgent = [.. results.Where(result => result.IsUrgent)];
        foreach (var result in results)
        {
            result.Asset.Keep(result.Scored, rules, result.At, now);
            if (result.Scored is { } scored)
                result.Asset.UnsettledLives = result.IsUrgent ? null : scored.Lives;
        }

        if (settling.Count + urgent.Count + _imported.Count + _strays.Count > 0)
        {
            var (stored, events) = tenure.Store(
                settling, [.. urgent.Select(result => result.Asset), .. _imported.Keys],
                (session, assets) => (assets, Store(session, assets, urgent, now)));
            events.ForEach(PipelineMetrics.Count);
            foreach (var asset in stored)
                ((ScorerAsset)asset).UnsettledLives = null;
        }

        var done = context.Store.Clock.GetUtcNow().UtcTicks;
        foreach (var asset in results.Select(result => result.Asset).Where(asset => asset.Arrived != 0))
        {
            PipelineMetrics.Scored(TimeSpan.FromTicks(Math.Max(0, done - asset.Arrived)));
            asset.Arrived = 0;
        }

        _imported.Clear();
        _strays.Clear();
        _bytes = 0;
    }

    private List<AlertEvent> Store(Session session, IReadOnlyList<HeldAsset> assets, List<Scoring> urgent, DateTimeOffset now)
    {
        session.PutLives(assets.SelectMany(asset => ((ScorerAsset)asset).UnsettledLives ?? (IReadOnlyList<ScoredLife>)[]));
        _strays.ForEach(stray => session.PutRejection(stray, now));
        session.Answer([.. urgent.Select(result => result.Request).OfType<ScoreRequest>()]);
        foreach (var import in _imported.GroupBy(pair => pair.Value, pair => (pair.Key.Name, pair.Key.Hash)))
            session.RequestScores(import, isRescore: false, import.Key);

        // An alert locks the outbox's counter until the commit, so those with alerts come last.
        var events = new List<AlertEvent>();
        foreach (var result in urgent.OrderBy(result => result.Scored?.Alerts.Count > 0))
        {
            if (result.Scored is null)
            {
                session.PutRejection(ScoreKeeping.Failure(result.Asset.Name, result.Failure!), now);
                continue;
            }

            var (findings, sent) = ScoreKeeping.Keep(session, result.Scored, result.At);
            events.AddRange(sent);
            if (findings.Count > 0 && result.Request?.Import is { } import)
                new ImportReport { Findings = findings.ConvertAll(finding => new AssetFinding(result.Asset.Name, finding)) }.Store(session, import);
        }

        return events;
    }

    /// <summary>Takes up what does not come by way of the topic: new rules, requests, and the passing of time.</summary>
    private ScoringRules Poll(DateTimeOffset now)
    {
        if (_rules is not null && _sincePoll.Elapsed < Polling)
            return _rules;
        _sincePoll.Restart();
        var (topic, partitions) = (context.Broker.Snapshots, tenure.Partitions.ToDictionary(partition => (long)partition.Number));
        var (rules, requests) =
            tenure.Read(session => (context.Store.Rules(session), session.ScoreRequests(topic.Count, [.. partitions.Keys], RequestsAtOnce)));
        foreach (var request in requests)
        {
            var asset = AssetOf(request.Asset, partitions[request.Hash % topic.Count]);
            if (asset.Request?.Version == request.Version || _imported.ContainsKey(asset))
                continue;
            (asset.Request, asset.AwaitsRequest) = (request, false);
            asset.NoteChange(request.IsRescore ? SnapshotMessage.Everything : ScorerAsset.NoPeriod);
            _queue.Add(asset);
        }

        var assets = tenure.Partitions.SelectMany(partition => partition.Assets.Values).Cast<ScorerAsset>();
        if (rules.Revision != _rules?.Revision)
            _queue.Renew(assets.Where(asset => asset.RulesRevision != rules.Revision && !asset.AwaitsRequest));
        if (now >= _nextAgeing)
        {
            _nextAgeing = now + AgeingStep;
            foreach (var asset in assets.Where(asset => asset.AgesAt <= now.UtcTicks))
            {
                asset.NoteChange(ScorerAsset.NoPeriod);
                _queue.Add(asset);
            }
        }

        tenure.RulesRevision = rules.Revision;
        return _rules = rules;
    }

    private void SendAside()
    {
        var dispatch = context.NewDispatch();
        _strays.ForEach(stray => context.Broker.Reject(stray, dispatch));

        // What Kafka dropped here is still with the aggregators.
        foreach (var partition in _hasMissed ? context.Broker.Readings.Partitions() : [])
            dispatch.Send(partition, key: null, Envelope.Bare(MessageKind.Resend));
        dispatch.Finish();
        _hasMissed = false;
    }

    private ScorerAsset AssetOf(string name, HeldPartition partition)
    {
        if (!partition.Assets.TryGetValue(name, out var asset))
            partition.Assets[name] = asset = StrayMessage.Checked(new ScorerAsset(name, partition), context.Broker.Snapshots);
        return (ScorerAsset)asset;
    }
}
