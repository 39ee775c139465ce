using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.SnapshotAggregator;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// Folds readings into snapshots. A flush stores every snapshot that is not its asset's latest, and then announces each changed asset once.
/// </summary>
internal sealed class AggregatorStage : IStage
{
    private const int MostPeriodsHeld = 30_000;
    private const int MostRejections = 1000;
    private static readonly TimeSpan ClosingStep = TimeSpan.FromSeconds(1);

    private readonly WorkerContext _context;
    private readonly Tenure _tenure;
    private readonly EarlierSnapshots _earlier;
    private readonly ShapeCache _shapes = new();
    private readonly RecordBatch _batch = new();
    private readonly ByteWriter _writer = new(4096);
    private readonly List<AggregatedAsset> _touched = [];
    private readonly List<Rejection> _rejections = [];
    private readonly Dictionary<long, Tally> _tallies = [];
    private readonly Action<RecordBatch> _fold;
    private readonly Func<string, AssetAggregate> _aggregateOf;
    private readonly Func<string, long, OpenSnapshot?> _find;
    private KnownFleet _fleet = KnownFleet.None;
    private SignalRules _rules = new(KnownFleet.None.Settings);
    private (AssetAggregate Aggregate, Tally Tally) _folding;
    private DateTimeOffset _nextClosing;
    private long _periodsHeld;

    public AggregatorStage(WorkerContext context, Tenure tenure)
    {
        (_context, _tenure, _earlier) = (context, tenure, new EarlierSnapshots(tenure));
        (_fold, _aggregateOf, _find) = (Fold, _ => _folding.Aggregate, _earlier.Find);
    }

    public bool IsFull => _periodsHeld > MostPeriodsHeld || _rejections.Count > MostRejections;

    public TimeSpan Rest => Settling.Shortest;

    public void Take(HeldPartition partition, IReadOnlyList<FoundState> states)
    {
        var fromPostgres = new List<AggregatedAsset>();
        foreach (var found in states)
        {
            var asset = AggregatedAsset.Read(found, partition);
            partition.Assets[asset.Name] = asset;
            if (found.From == Tier.Postgres)
                fromPostgres.Add(asset);
        }

        foreach (var latest in _tenure.Read(session => session.SnapshotsAt(fromPostgres.Select(asset => (asset.Name, asset.Period!.Value)))))
            ((AggregatedAsset)partition.Assets[latest.Asset]).Latest = latest.Bytes;
        fromPostgres.ForEach(asset => MakeNews(asset, asset.ChangedFrom));
    }

    public void Release(HeldPartition partition)
    {
    }

    public void Missed(HeldPartition partition)
    {
    }

    public void BeginBatch()
    {
        var before = _fleet;
        _fleet = _tenure.Read(before.Refreshed);
        if (_fleet == before)
            return;

        // The period can only change while no snapshot is stored, but some may have been begun under the old one.
        if (_fleet.Settings.Period != before.Settings.Period && _touched.Exists(asset => asset.Period is null))
            throw new InvalidOperationException("The fleet's period changed while its first readings were being folded.");
        _rules = new SignalRules(_fleet.Settings);
    }

    public void Handle(in Incoming record)
    {
        try
        {
            var reader = Envelope.Open(record.Value, out var kind);
            if (kind == MessageKind.Resend)
                Resend(record.Partition);
            else if (kind == MessageKind.Readings)
                Handle(record, reader);
            else
                throw Envelope.Foreign();
        }
        catch (InvalidDataException damaged)
        {
            _rejections.Add(StrayMessage.Rejection(record, damaged));
        }
    }

    public void Flush(HashSet<HeldPartition> settling)
    {
        var now = _context.Store.Clock.GetUtcNow();
        var (earlier, urgent, arrivals) = (new List<StoredSnapshot>(), new List<AggregatedAsset>(), new List<string>());
        Func<long, long> closingOf = period => PeriodClosing.ClosesAt(period, _fleet.Settings.Period, now);
        foreach (var asset in _touched)
        {
            var (isNew, before) = (asset.Period is null, earlier.Count);
            if (!asset.TakeChanges(_writer, earlier, closingOf))
                continue;
            asset.IsNews = true;
            asset.MarkChanged();
            if (isNew)
                arrivals.Add(asset.Name);
            if (isNew || earlier.Count > before || !asset.FitsInMessage)
                urgent.Add(asset);
        }

        ClosePeriods(now);

        // An import's counts are stored with the offsets, so that a replay cannot add to them.
        if (_tallies.Keys.Any(import => import != 0))
            settling.UnionWith(_tenure.Partitions);
        var dispatch = _context.NewDispatch();
        if (_rejections.Count > 0)
        {
            _rejections.ForEach(rejection => _context.Broker.Reject(rejection, dispatch));
            dispatch.Finish();
            dispatch = _context.NewDispatch();
        }

        if (settling.Count + urgent.Count + _rejections.Count > 0)
            _tenure.Store(settling, urgent, (session, assets) => Store(session, [.. assets.Cast<AggregatedAsset>()], earlier, arrivals, now));
        Announce(dispatch);
        foreach (var tally in _tallies.Values)
            PipelineMetrics.Count(tally);
        _tallies.Clear();
        _rejections.Clear();
        _periodsHeld = 0;
    }

    private void Handle(in Incoming record, ByteReader reader)
    {
        var header = ReadingMessage.ReadHeader(ref reader);
        if (header.RulesRevision > _fleet.Revision)
            BeginBatch();
        var name = Names.Of(record.Key);
        if (!record.Partition.Assets.TryGetValue(name, out var held))
            record.Partition.Assets[name] = held = StrayMessage.Checked(new AggregatedAsset(name, record.Partition), _context.Broker.Readings);
        var asset = (AggregatedAsset)held;
        if (!asset.IsInBatch)
            asset.Arrived = header.Arrived;
        Touch(asset);
        (asset.Import, asset.Trace) = (header.Import, record.Trace);
        if (!_tallies.TryGetValue(header.Import, out var tally))
            _tallies[header.Import] = tally = new Tally();
        _folding = (asset.Aggregate(_find), tally);
        ReadingMessage.Read(reader, name, _shapes, _batch, _fold);
    }

    private void Fold(RecordBatch batch)
    {
        var (first, last) = (long.MaxValue, long.MinValue);
        for (var i = 0; i < batch.Readings.Count; i++)
            (first, last) = (Math.Min(first, batch.Readings[i].Time), Math.Max(last, batch.Readings[i].Time));
        (first, last) = (Ticks.PeriodOf(first, _rules.Period), Ticks.PeriodOf(last, _rules.Period));
        _earlier.Expect(first, last);

        var known = _rejections.Count;
        Aggregator.Fold(batch, _rules, _aggregateOf, _folding.Tally, _rejections);
        if (_folding.Aggregate.HoldsSeveral)
            _periodsHeld += Math.Min(batch.Readings.Count, last - first + 1);
        for (var i = known; i < _rejections.Count; i++)
            _folding.Tally.Count(_rejections[i]);
    }

    private bool Store(Session session, List<AggregatedAsset> assets, List<StoredSnapshot> earlier, List<string> arrivals, DateTimeOffset now)
    {
        if (arrivals.Count > 0 && _fleet.Refreshed(session).Settings.Period != _fleet.Settings.Period)
            throw new InvalidOperationException("The fleet's period changed while its first readings were being folded.");
        session.PutSnapshots(earlier.Concat(assets.Select(asset => asset.Stored)));
        session.NoteAssets(arrivals);
        _rejections.ForEach(rejection => session.PutRejection(rejection, now));
        foreach (var (import, tally) in _tallies.Where(pair => pair.Key != 0))
            ImportReport.Of(tally).Store(session, import);
        session.NoteReadingAt(assets.Select(asset => asset.LastReading).DefaultIfEmpty().Max());
        return true;
    }

    private void Announce(Dispatch dispatch)
    {
        foreach (var asset in _context.Broker.Snapshots.ByPartition(_touched, asset => asset.Hash))
        {
            if (asset.IsNews)
                dispatch.Send(_context.Broker.Snapshots.PartitionOf(asset.Hash), asset.Key, asset.Announce(_writer), Tracing.HeadersOf(asset.Trace));
            else if (asset.Period is null)
                asset.Partition.Assets.Remove(asset.Name);
            (asset.IsInBatch, asset.IsNews, asset.Arrived, asset.Trace) = (false, false, 0, null);
        }

        _touched.Clear();
        dispatch.Finish();
    }

    private void ClosePeriods(DateTimeOffset now)
    {
        if (now < _nextClosing)
            return;
        _nextClosing = now + ClosingStep;
        foreach (var asset in AssetsOf(_tenure.Partitions).Where(asset => asset.ClosesAt <= now.UtcTicks))
        {
            asset.ClosesAt = null;
            asset.MarkChanged();
            MakeNews(asset, asset.Period!.Value);
        }
    }

    private void Resend(HeldPartition partition)
    {
        foreach (var asset in AssetsOf([partition]).Where(asset => asset.Period is not null))
            MakeNews(asset, SnapshotMessage.Everything);
    }

    private void MakeNews(AggregatedAsset asset, long changedFrom)
    {
        (asset.ChangedFrom, asset.IsNews) = (asset.IsNews ? Math.Min(asset.ChangedFrom, changedFrom) : changedFrom, true);
        Touch(asset);
    }

    private void Touch(AggregatedAsset asset)
    {
        if (!asset.IsInBatch)
            _touched.Add(asset);
        asset.IsInBatch = true;
    }

    private static IEnumerable<AggregatedAsset> AssetsOf(IEnumerable<HeldPartition> partitions) =>
        partitions.SelectMany(partition => partition.Assets.Values).Cast<AggregatedAsset>();
}
