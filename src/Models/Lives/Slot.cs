using Survival.Contracts;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.Models.Meters;

namespace Survival.Models.Lives;

/// <summary>One position of one component on an asset, and the lives that follow each other in it.</summary>
/// <param name="meter">The component's clock, or null for the calendar.</param>
internal sealed class Slot(AssetTimeline timeline, string component, string? position, Meter? meter)
{
    // A work order's meter decides ages unless it is this many times off the telemetry, as with a digit too many or too few.
    private const double MeterTolerance = 5;

    private readonly Queue<Mark> _marks = new();
    private double _startClock = double.NaN;
    private long _replacedAt;
    private double _ageAtPreviousSnapshot;
    private int _lives;
    private double? _highestMeter;

    public string Component { get; } = component;

    public string? Position { get; } = position;

    public Meter? Meter { get; } = meter;

    /// <summary>The life in the position, if there is one.</summary>
    public Life? Life { get; private set; }

    public ILifeFollower? Follower { get; set; }

    /// <summary>Whether the clock has been read.</summary>
    public bool IsMonitored { get; private set; }

    public bool HasMarks => _marks.Count > 0;

    public void Start(IReadOnlyList<WorkOrder> orders, EarlyClock? earlyClock)
    {
        foreach (var mark in Mark.From(orders))
            _marks.Enqueue(earlyClock?.WithMeter(mark) ?? mark);
        _highestMeter = earlyClock?.HighestMeter;

        var beginsWithInstall = _marks.TryPeek(out var first) && first is { Ends: LifeEnd.Planned }
            && orders.Any(order => order.Action == MaintenanceAction.Install && order.Time.UtcTicks == first.Time);
        if (beginsWithInstall)
            return;
        var inService = timeline.Record.InService;
        Begin("", inService, Meter is not null ? 0 : inService is { } time ? DayOf(time.UtcTicks) : double.NaN);
    }

    public void Fold(Snapshot snapshot, PeriodState state)
    {
        if (Meter is { HasValue: false })
            return;
        if (!IsMonitored)
            BeginMonitoring(Meter?.Track[0] ?? new Point(snapshot.FirstTime, DayOf(snapshot.FirstTime)));

        // A mark waits until the clock is known on both sides of it.
        var lifeBefore = Life;
        var knownUntil = Meter?.Track[^1].Time ?? snapshot.LastTime;
        while (_marks.TryPeek(out var mark) && mark.Time <= knownUntil)
            Pass(_marks.Dequeue(), ClockAt(mark));
        if (Life is null)
            return;

        var periodEnd = Ticks.StartOf(snapshot.Period + 1, timeline.Period);
        var isReplacedHere = _replacedAt >= periodEnd - timeline.Period.Ticks || NextReplacement() < periodEnd;
        var closingAge = Math.Max(Life.Age, (Meter?.Total ?? DayOf(periodEnd)) - _startClock);
        AgeTo(Meter is null && (state != PeriodState.Passed || NextReplacement() < periodEnd) ? DayOf(snapshot.LastTime) - _startClock : closingAge);
        if (state != PeriodState.Open && !isReplacedHere && Follower is not null)
        {
            var gains = timeline.CounterGains(since: Life == lifeBefore ? 0 : _replacedAt);
            Follower.Close(new LifePeriod(snapshot, closingAge, closingAge - _ageAtPreviousSnapshot, gains));
        }

        _ageAtPreviousSnapshot = Life.Age;
    }

    /// <summary>Applies the work orders that are later than the telemetry, and ages a life that has none.</summary>
    public void Finish(DateTimeOffset now)
    {
        var hasClock = IsMonitored || Meter is null || HasMarks || _highestMeter is not null;
        if (!hasClock)
        {
            timeline.Forget(Life);
            Life = null;
        }

        while (_marks.TryDequeue(out var mark))
            Pass(mark, ClockAt(mark));
        if (IsMonitored || Life is null)
            return;

        var age = (Meter is null ? DayOf(now.UtcTicks) : _highestMeter ?? double.NaN) - _startClock;
        if (!double.IsNaN(age))
            Follower = timeline.Follow(Life, true);
        AgeTo(age);
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteBool(IsMonitored);
        writer.WriteLong(_replacedAt);
        writer.WriteCount(_lives);
        writer.WriteOptionalDouble(_highestMeter);
        writer.WriteCount(_marks.Count);
        foreach (var mark in _marks)
            mark.Write(writer);
        writer.WriteOptionalString(Life?.Key);
        if (Life is null)
            return;
        writer.WriteOptionalLong(Life.InstalledAt?.UtcTicks);
        writer.WriteDoubles([_startClock, Life.EntryAge, Life.Age, Life.LastWorkingAge, _ageAtPreviousSnapshot]);
    }

    public void Restore(ref ByteReader reader)
    {
        (IsMonitored, _replacedAt, _lives, _highestMeter) =
            (reader.ReadBool(), reader.ReadLong(), (int)reader.ReadCount(), reader.ReadOptionalDouble());
        for (var marks = reader.ReadLength(); marks > 0; marks--)
            _marks.Enqueue(Mark.Read(ref reader));
        if (reader.ReadOptionalString() is not { } key)
            return;
        DateTimeOffset? installedAt = reader.ReadOptionalLong() is { } ticks ? Ticks.ToTime(ticks) : null;
        var figures = reader.ReadDoubles();
        _lives--;
        var life = Begin(key, installedAt, figures[0]);
        (life.EntryAge, life.Age, life.LastWorkingAge, _ageAtPreviousSnapshot) = (figures[1], figures[2], figures[3], figures[4]);
    }

    private void BeginMonitoring(Point first)
    {
        while (_marks.TryPeek(out var mark) && mark.Time < first.Time)
            Pass(_marks.Dequeue(), Meter is null ? DayOf(mark.Time) : mark.Meter ?? first.Value);
        IsMonitored = true;
        if (Life is null)
            return;
        if (double.IsNaN(_startClock))
            (_startClock, Life.InstalledAt) = (first.Value, Ticks.ToTime(first.Time));
        Life.IsMonitored = true;
        Life.Age = Life.EntryAge = _ageAtPreviousSnapshot = Math.Max(0, first.Value - _startClock);
        Follower = timeline.Follow(Life, NextReplacement() is null);
    }

    private double ClockAt(Mark mark)
    {
        if (Meter is null)
            return DayOf(mark.Time);
        if (!Meter.HasValue)
            return mark.Meter ?? double.NaN;

        var track = Meter.Track.Count > 0 ? Meter.Track : [new Point(0, Meter.Total)];
        var interpolated = ClockTrack.At(track, mark.Time);
        if (mark.Meter is not { } raw)
            return interpolated;

        var stated = Meter.TotalOf(raw, interpolated);
        var (before, after) = ClockTrack.Around(track, mark.Time);
        var isTooHigh = after.Time >= mark.Time && after.Value > 0 && stated > MeterTolerance * after.Value;
        if (!isTooHigh && stated >= before.Value / MeterTolerance)
            return stated;
        timeline.Findings.Add(new Finding(
            mark.Time, Meter.Name, FindingKind.MeterContradicted,
            $"The work order for {Component} at {Words.Time(Ticks.ToTime(mark.Time))} gives meter {Words.Number(raw)}, but {Meter.Name} was about "
            + $"{Words.Number(interpolated)}, which was used instead. Correct the work order's meter."));
        return interpolated;
    }

    private void Pass(Mark mark, double clock)
    {
        if (mark.IsInspection)
        {
            if (Life is null || double.IsNaN(clock - _startClock))
                return;
            AgeTo(clock - _startClock);
            Life.LastWorkingAge = Math.Max(0, clock - _startClock);
            return;
        }

        if (Life is not null)
            (Life.Age, Life.End, Life.EndedAt) = (Math.Max(Life.EntryAge, clock - _startClock), mark.Ends, Ticks.ToTime(mark.Time));
        (Life, Follower, _replacedAt) = (null, null, mark.Time);
        if (mark.NextKey is null)
            return;
        var life = Begin(mark.NextKey, Ticks.ToTime(mark.Time), clock);
        if (IsMonitored)
            Follower = timeline.Follow(life, NextReplacement() is null);
    }

    private Life Begin(string key, DateTimeOffset? installedAt, double startClock)
    {
        (_startClock, _ageAtPreviousSnapshot) = (startClock, 0);
        Life = new Life
        {
            Asset = timeline.Record.Asset,
            Component = Component,
            Position = Position,
            Key = key,
            Ordinal = _lives++,
            Attributes = timeline.Record.Attributes,
            InstalledAt = installedAt,
            IsMonitored = IsMonitored,
        };
        timeline.Remember(Life);
        return Life;
    }

    private void AgeTo(double age)
    {
        Life!.Age = Math.Max(Life.Age, age);
        Follower?.Advance(Life.Age);
    }

    private long? NextReplacement()
    {
        foreach (var mark in _marks)
        {
            if (!mark.IsInspection)
                return mark.Time;
        }

        return null;
    }

    // Counted from the Unix epoch, so that a difference of two keeps its precision.
    private static double DayOf(long time) => Ticks.ToDays(time - DateTime.UnixEpoch.Ticks);
}
