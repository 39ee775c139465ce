using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.SnapshotAggregator;

internal enum ReadingOutcome
{
    Accepted,
    Repeated,

    /// <summary>It would take the asset past <see cref="Limits.SignalsPerAsset"/>.</summary>
    TooManySignals,
}

/// <summary>The snapshots of one asset that readings are being folded into.</summary>
internal sealed class AssetAggregate
{
    private const int FormatVersion = 1;

    private readonly Func<string, long, OpenSnapshot?> _stored;
    private readonly HashSet<(string Name, bool IsEvent)> _names = [];
    private Held? _current;
    private Dictionary<long, Held>? _others;

    /// <param name="state">What <see cref="WriteState"/> wrote, or empty for an asset that has no readings.</param>
    /// <param name="stored">Gives an asset's stored snapshot of a period, if it has one.</param>
    public AssetAggregate(string asset, ReadOnlySpan<byte> state, Func<string, long, OpenSnapshot?> stored)
    {
        (Asset, _stored) = (asset, stored);
        if (state.IsEmpty)
            return;
        var reader = new ByteReader(state);
        reader.ReadVersion(FormatVersion, "aggregator state");
        LastReading = reader.ReadLong();
        for (var count = reader.ReadLength(); count > 0; count--)
            _names.Add((reader.ReadName(), reader.ReadBool()));
    }

    public string Asset { get; }

    /// <summary>The latest time of any reading in UTC ticks, or 0.</summary>
    public long LastReading { get; private set; }

    /// <summary>Whether it holds more than the snapshot that it last added to.</summary>
    public bool HoldsSeveral => _others is { Count: > 0 };

    /// <summary>The state of an asset whose state was lost, from its stored snapshots.</summary>
    public static AssetAggregate Rebuild(string asset, IEnumerable<Snapshot> snapshots, Func<string, long, OpenSnapshot?> stored)
    {
        var aggregate = new AssetAggregate(asset, [], stored);
        foreach (var snapshot in snapshots)
        {
            aggregate.LastReading = Math.Max(aggregate.LastReading, snapshot.LastTime);
            foreach (var summary in snapshot.Summaries)
                aggregate._names.Add((summary.Name, summary.IsEvent));
        }

        return aggregate;
    }

    /// <param name="measurements">At least one, and all allowed by the rules.</param>
    public ReadingOutcome Add(long time, ReadOnlySpan<Measurement> measurements, SignalRules rules)
    {
        if (_current is null || (ulong)(time - _current.Start) >= (ulong)rules.Period.Ticks)
            MoveTo(Ticks.PeriodOf(time, rules.Period), rules.Period);
        var held = _current!;
        if (!held.Snapshot.IsLikePrevious(measurements) && !Admit(measurements))
            return ReadingOutcome.TooManySignals;
        if (held.Snapshot.Add(time, measurements, rules.BinEdgesOf) == 0)
            return ReadingOutcome.Repeated;
        held.IsChanged = true;
        LastReading = Math.Max(LastReading, time);
        return ReadingOutcome.Accepted;
    }

    /// <summary>
    /// Hands over the changed snapshots but for the one last added to, and lets go of them. They must be stored before more is added.
    /// </summary>
    public List<OpenSnapshot> TakeOthers()
    {
        List<OpenSnapshot> changed = _others is null ? [] : [.. _others.Values.Where(held => held.IsChanged).Select(held => held.Snapshot)];
        _others?.Clear();
        return changed;
    }

    /// <summary>As <see cref="TakeOthers"/>, with the one last added to as well, which it goes on holding. In period order.</summary>
    public List<OpenSnapshot> TakeChanged()
    {
        var changed = TakeOthers();
        if (_current is { IsChanged: true })
        {
            changed.Add(_current.Snapshot);
            _current.IsChanged = false;
        }

        changed.Sort((a, b) => a.Period.CompareTo(b.Period));
        return changed;
    }

    /// <summary>Writes all but the snapshots.</summary>
    public void WriteState(ByteWriter writer)
    {
        writer.WriteByte(FormatVersion);
        writer.WriteLong(LastReading);
        writer.WriteCount(_names.Count);
        foreach (var (name, isEvent) in _names)
        {
            writer.WriteString(name);
            writer.WriteBool(isEvent);
        }
    }

    private void MoveTo(long period, TimeSpan length)
    {
        Held? next = null;
        if (_others?.Remove(period, out next) != true)
        {
            var start = Ticks.StartOf(period, length);
            next = new Held((start <= LastReading ? _stored(Asset, period) : null) ?? new OpenSnapshot(period), start);
        }

        if (_current is not null)
            (_others ??= [])[_current.Snapshot.Period] = _current;
        _current = next;
    }

    private bool Admit(ReadOnlySpan<Measurement> measurements)
    {
        var unknown = 0;
        foreach (var measurement in measurements)
            unknown += _names.Contains((measurement.Name, measurement.IsEvent)) ? 0 : 1;
        if (_names.Count + unknown > Limits.SignalsPerAsset)
            return false;
        for (var i = 0; unknown > 0 && i < measurements.Length; i++)
            _names.Add((measurements[i].Name, measurements[i].IsEvent));
        return true;
    }

    private sealed class Held(OpenSnapshot snapshot, long start)
    {
        public OpenSnapshot Snapshot { get; } = snapshot;

        public long Start { get; } = start;

        public bool IsChanged { get; set; }
    }
}
