using Survival.Contracts;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.Models.Meters;

namespace Survival.Models.Lives;

internal enum PeriodState
{
    /// <summary>It may get more readings. It ages the lives, but feeds no features.</summary>
    Open,

    /// <summary>Closed, and the asset's latest.</summary>
    Closed,

    /// <summary>The asset has reported since.</summary>
    Passed,
}

/// <summary>Chooses who follows a life from its entry on, if anyone.</summary>
/// <param name="isLast">Whether no known work order ends it.</param>
internal delegate ILifeFollower? FollowLife(Life life, bool isLast);

/// <summary>
/// Walks one asset's snapshots and work orders in time order, and tells each life's follower how it ages and which periods are its own.
/// Training, backtest and live scoring all take this walk. It can be saved after any passed period and taken up again.
/// </summary>
internal sealed class AssetTimeline
{
    private readonly List<Slot> _slots = [];
    private readonly List<Life> _lives = [];
    private readonly Meter[] _meters;
    private long _unsettledUntil;
    private double _longGapTicks;

    private AssetTimeline(FleetSettings fleet, AssetRecord record, FollowLife follow)
    {
        (Period, Record, Follow) = (fleet.Period, record, follow);
        var clocks = fleet.Components.Values.Select(component => component.Clock).Where(clock => clock != ComponentSettings.Calendar);
        _meters =
        [
            .. fleet.Signals.Where(signal => signal.Value.Kind == SignalKind.Counter).Select(signal => signal.Key).Union(clocks)
                .Order(StringComparer.Ordinal)
                .Select(name => new Meter(name, fleet.Signals.TryGetValue(name, out var signal) ? Pace.MaxPerHourOf(signal) : null)),
        ];
    }

    public TimeSpan Period { get; }

    public AssetRecord Record { get; }

    public FollowLife Follow { get; }

    public IReadOnlyList<Slot> Slots => _slots;

    /// <summary>The lives met since the walk was started or restored.</summary>
    public IReadOnlyList<Life> Lives => _lives;

    /// <summary>The odd records met since the walk was started or restored.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>How many of the first snapshots of the history must not be folded.</summary>
    public int MisdatedSnapshots { get; private set; }

    /// <summary>The time of the last reading folded, or 0.</summary>
    public long LastReading { get; private set; }

    /// <summary>The longest recent wait between two snapshots.</summary>
    public TimeSpan LongGap => TimeSpan.FromTicks((long)_longGapTicks);

    /// <summary>Whether a counter has taken a turn that may expose earlier values. A restored walk must then be taken again.</summary>
    public bool NeedsHindsight => Array.Exists(_meters, meter => meter.Departures.Count > 0);

    /// <summary>Sets out from before the first snapshot. The caller folds the snapshots.</summary>
    public static AssetTimeline Start(FleetSettings fleet, AssetHistory asset, FollowLife follow)
    {
        var misdated = Misdating.LeadingSnapshots(asset.Snapshots);
        var timeline = new AssetTimeline(fleet, asset.Record, follow) { MisdatedSnapshots = misdated };
        timeline.Findings.AddRange(asset.Snapshots.Take(misdated).Select(snapshot => Misdating.Describe(snapshot, asset.Snapshots[misdated])));

        foreach (var meter in timeline._meters)
        {
            (meter.Disbelieved, var exposedAt) = Hindsight.Review(meter.Name, meter.MaxPerHour, asset.Snapshots.Skip(misdated));
            timeline._unsettledUntil = Math.Max(timeline._unsettledUntil, exposedAt);
        }

        var ordersOf = asset.WorkOrders.ToLookup(order => order.Component);
        foreach (var (name, component) in fleet.Components.Where(pair => Applies(pair.Value, asset.Record))
            .OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            var earlyClock = asset.WorkOrders.Count > 0 && timeline.MeterOf(component) is { } clock
                ? new EarlyClock(clock, fleet, asset, asset.Snapshots.Skip(misdated))
                : null;
            foreach (var position in PositionsOf(component, ordersOf[name]))
                timeline.AddSlot(fleet, name, position).Start([.. ordersOf[name].Where(order => Concerns(order, position, component))], earlyClock);
            timeline._unsettledUntil = Math.Max(timeline._unsettledUntil, earlyClock?.UnsettledUntil ?? 0);
        }

        return timeline;
    }

    /// <summary>False where a snapshot changes what was decided at the start, so that the walk must be taken again.</summary>
    public bool CanContinueWith(Snapshot snapshot) =>
        snapshot.FirstTime > _unsettledUntil
        && !_slots.Exists(slot => slot is { IsMonitored: false, HasMarks: true, Meter: { } meter } && snapshot.Signal(meter.Name) is not null);

    public void Fold(Snapshot snapshot, PeriodState state)
    {
        if (LastReading != 0)
            _longGapTicks = Math.Max(0.95 * _longGapTicks, snapshot.FirstTime - LastReading);
        LastReading = snapshot.LastTime;
        foreach (var meter in _meters)
            meter.Read(snapshot.Signal(meter.Name), Findings);
        foreach (var slot in _slots)
            slot.Fold(snapshot, state);
    }

    /// <summary>Ends the walk. After it, each slot holds its running life, if it has one.</summary>
    public void Finish(DateTimeOffset now)
    {
        foreach (var slot in _slots)
            slot.Finish(now);
    }

    /// <summary>Saves all but the followers.</summary>
    public void Write(ByteWriter writer)
    {
        writer.WriteOptionalLong(Record.InService?.UtcTicks);
        writer.WriteCount(Record.Attributes.Count);
        foreach (var (name, value) in Record.Attributes)
        {
            writer.WriteString(name);
            writer.WriteString(value);
        }

        writer.WriteLong(_unsettledUntil);
        writer.WriteLong(LastReading);
        writer.WriteDouble(_longGapTicks);
        foreach (var meter in _meters)
            meter.Write(writer);
        writer.WriteCount(_slots.Count);
        foreach (var slot in _slots)
        {
            writer.WriteString(slot.Component);
            writer.WriteOptionalString(slot.Position);
            slot.Write(writer);
        }
    }

    /// <param name="fleet">The settings with which it was started.</param>
    public static AssetTimeline Restore(ref ByteReader reader, FleetSettings fleet, string asset, FollowLife follow)
    {
        DateTimeOffset? inService = reader.ReadOptionalLong() is { } ticks ? Ticks.ToTime(ticks) : null;
        var attributes = new Dictionary<string, string>();
        for (var count = reader.ReadLength(); count > 0; count--)
            attributes[reader.ReadName()] = reader.ReadName();

        var timeline = new AssetTimeline(fleet, new AssetRecord(asset) { InService = inService, Attributes = attributes }, follow)
        {
            _unsettledUntil = reader.ReadLong(),
            LastReading = reader.ReadLong(),
            _longGapTicks = reader.ReadDouble(),
        };
        foreach (var meter in timeline._meters)
            meter.Restore(ref reader);
        for (var count = reader.ReadLength(); count > 0; count--)
            timeline.AddSlot(fleet, reader.ReadName(), reader.ReadOptionalString()).Restore(ref reader);
        return timeline;
    }

    /// <summary>Each counter's gain in the snapshot being folded, leaving out what came before a time.</summary>
    public CounterGain[] CounterGains(long since)
    {
        var gains = new CounterGain[_meters.Count(meter => meter.HasValue)];
        var next = 0;
        foreach (var meter in _meters)
        {
            if (meter.HasValue)
                gains[next++] = new CounterGain(meter.Name, meter.Total - ClockTrack.At(meter.Track, since));
        }

        return gains;
    }

    public void Remember(Life life) => _lives.Add(life);

    public void Forget(Life? life) => _lives.RemoveAll(other => other == life);

    private Slot AddSlot(FleetSettings fleet, string component, string? position)
    {
        _slots.Add(new Slot(this, component, position, MeterOf(fleet.Components[component])));
        return _slots[^1];
    }

    private Meter? MeterOf(ComponentSettings component) =>
        component.Clock == ComponentSettings.Calendar ? null : Array.Find(_meters, meter => meter.Name == component.Clock);

    private static bool Applies(ComponentSettings component, AssetRecord asset) =>
        component.AppliesTo.All(rule => asset.Attributes.TryGetValue(rule.Key, out var value) && rule.Value.Contains(value));

    /// <summary>The positions in the fleet file, and any others that work orders name.</summary>
    private static IEnumerable<string?> PositionsOf(ComponentSettings component, IEnumerable<WorkOrder> orders) =>
        component.Positions.Union(orders.Select(order => order.Position).Where(position => position is not null || component.Positions.Count == 0))
            .Order(StringComparer.Ordinal).DefaultIfEmpty();

    /// <summary>A work order that names no position concerns all those in the fleet file.</summary>
    private static bool Concerns(WorkOrder order, string? position, ComponentSettings component) =>
        order.Position == position || (order.Position is null && component.Positions.Contains(position));
}
