using Survival.Core.Binary;
using Survival.Core.Scoring;
using Survival.Core.Snapshots;
using Survival.HazardScorer;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>
/// What the scorer keeps of one asset. It is scored up to the latest snapshot that was announced, and PostgreSQL is only asked for the
/// ones before that, so it makes no difference how far ahead or behind the aggregator's own writes are.
/// </summary>
internal sealed class ScorerAsset(string name, HeldPartition partition) : HeldAsset(name, partition)
{
    /// <summary>A <see cref="ChangedFrom"/> after every period: nothing has changed, but the asset must be looked at.</summary>
    public const long NoPeriod = long.MaxValue;

    private const int FormatVersion = 1;
    private static readonly TimeSpan CalendarStep = TimeSpan.FromHours(1);

    private SnapshotVersion _version = SnapshotVersion.None;
    private byte[] _latest = [];
    private byte[] _state = [];
    private long _scoredAt;

    /// <summary>The first period that has changed since it was scored; null if there is nothing to do.</summary>
    public long? ChangedFrom { get; private set; }

    public long RulesRevision { get; private set; } = -1;

    /// <summary>When to score an asset without telemetry again, by the wall clock.</summary>
    public long? AgesAt { get; private set; }

    /// <summary>Its lives, while PostgreSQL has older ones.</summary>
    public IReadOnlyList<ScoredLife>? UnsettledLives { get; set; }

    /// <summary>The request that the next scoring answers.</summary>
    public ScoreRequest? Request { get; set; }

    /// <summary>Whether it waits for a request that is stored but not yet released or seen.</summary>
    public bool AwaitsRequest { get; set; }

    public GateState Gate { get; set; }

    public bool IsQueued { get; set; }

    /// <summary>Whether it counts in its partition's <see cref="HeldPartition.Outdated"/>.</summary>
    public bool IsOutdated
    {
        get;
        set
        {
            Partition.Outdated += (value ? 1 : 0) - (field ? 1 : 0);
            field = value;
        }
    }

    public long Arrived { get; set; }

    /// <summary>The latest period; earlier than any for an asset without telemetry.</summary>
    public long Period => _version.Period;

    public bool HasTelemetry => _version != SnapshotVersion.None;

    public static ScorerAsset Read(FoundState found, HeldPartition partition)
    {
        var reader = new ByteReader(found.State);
        reader.ReadVersion(FormatVersion, "scorer state");
        return new ScorerAsset(found.Asset, partition)
        {
            _version = SnapshotVersion.Read(ref reader),
            ChangedFrom = reader.ReadOptionalLong(),
            RulesRevision = reader.ReadLong(),
            AgesAt = reader.ReadOptionalLong(),
            _scoredAt = reader.ReadCount(),
            _latest = reader.ReadBytes().ToArray(),
            _state = reader.ReadBytes().ToArray(),
        };
    }

    public override void Write(ByteWriter writer, Tier tier)
    {
        writer.WriteByte(FormatVersion);
        _version.Write(writer);
        writer.WriteOptionalLong(ChangedFrom);
        writer.WriteLong(RulesRevision);
        writer.WriteOptionalLong(AgesAt);
        writer.WriteCount(_scoredAt);
        writer.WriteBytes(_latest);
        writer.WriteBytes(_state);
    }

    /// <returns>Whether it says anything new.</returns>
    public bool Hear(SnapshotMessage message)
    {
        // Only a replay begins a period that we know. The one before it has been stored again, perhaps after we read it.
        var isReplayed = message.BeginsPeriod && message.Latest.Period <= _version.Period;
        if (message.Latest.IsAfter(_version))
            (_version, _latest) = (message.Latest, message.Snapshot);
        else if (!isReplayed && message.ChangedFrom >= _version.Period)
            return false;
        NoteChange(isReplayed ? SnapshotMessage.Everything : message.ChangedFrom);
        return true;
    }

    public void NoteChange(long fromPeriod) => ChangedFrom = Math.Min(ChangedFrom ?? NoPeriod, fromPeriod);

    /// <summary>Whether <see cref="Continue"/> is worth trying.</summary>
    public bool NeedsNoStorage(ScoringRules rules) => MayContinue(rules) && ChangedFrom >= _version.Period && (_latest.Length > 0 || !HasTelemetry);

    /// <summary>
    /// An import sets the time itself. An asset without telemetry ages in hourly steps, and a new model alone does not bring the next one on.
    /// </summary>
    public DateTimeOffset TimeToScoreAt(DateTimeOffset now) =>
        (Request is not null ? Request.AsOf : !HasTelemetry && now.UtcTicks < AgesAt ? _scoredAt : null) is { } ticks
            ? Core.Ticks.ToTime(ticks)
            : now;

    /// <returns>Null where it needs storage after all.</returns>
    public ScoredAsset? Continue(ScoringRules rules, DateTimeOffset at) =>
        Scorer.Continue(rules, Name, _state, HasTelemetry ? [Snapshot.FromBytes(_latest)] : [], Closing, at);

    /// <summary>Reads as little as it can, in transactions that are over before the scoring begins.</summary>
    public ScoredAsset ScoreFromStorage(ScoringRules rules, DateTimeOffset at, Tenure storage)
    {
        if (MayContinue(rules) && ChangedFrom is { } from
            && Scorer.Continue(rules, Name, _state, storage.Read(session => SnapshotsFrom(session, from)), Closing, at) is { } continued)
        {
            return continued;
        }

        var (history, alerts) = storage.Read(session => (
            new Core.AssetHistory(
                session.AssetRecord(Name) ?? new Contracts.AssetRecord(Name), session.WorkOrders(Name), SnapshotsFrom(session, long.MinValue)),
            session.AlertMemos(Name)));
        return Scorer.Rescore(rules, history, alerts, Closing, at);
    }

    /// <param name="scored">Null where scoring failed.</param>
    public void Keep(ScoredAsset? scored, ScoringRules rules, DateTimeOffset at, DateTimeOffset now)
    {
        var agesAt = at.UtcTicks == _scoredAt && now.UtcTicks < AgesAt ? AgesAt : (now + CalendarStep).UtcTicks;
        (_state, AgesAt, _scoredAt) = (scored?.State ?? [], scored is { AgesByCalendar: true } ? agesAt : null, at.UtcTicks);
        (ChangedFrom, RulesRevision, Request, Gate, IsOutdated) = (null, rules.Revision, null, GateState.Unasked, false);
        MarkChanged();
    }

    private LatestPeriod Closing => _version.IsClosed ? LatestPeriod.Closed : LatestPeriod.Open;

    private bool MayContinue(ScoringRules rules) => _state.Length > 0 && RulesRevision == rules.Revision && ChangedFrom != SnapshotMessage.Everything;

    private List<Snapshot> SnapshotsFrom(Session session, long period)
    {
        if (!HasTelemetry)
            return [];
        var snapshots = session.SnapshotsBetween(Name, Math.Min(period, Period), _latest.Length > 0 ? Period - 1 : Period)
            .ConvertAll(stored => Snapshot.FromBytes(stored.Bytes));
        if (_latest.Length > 0)
            snapshots.Add(Snapshot.FromBytes(_latest));
        return snapshots;
    }
}
