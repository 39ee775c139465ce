using Survival.Contracts;

namespace Survival.Core.Records;

/// <summary>One signal's value, or one event code's count.</summary>
internal readonly record struct Measurement(string Name, double Value, bool IsEvent);

/// <summary>One reading inside a <see cref="ReadingBatch"/>. It is valid until the batch is cleared.</summary>
internal readonly ref struct ReadingView(string asset, long time, long line, ReadOnlySpan<Measurement> measurements)
{
    public string Asset { get; } = asset;

    /// <summary>UTC ticks.</summary>
    public long Time { get; } = time;

    public long Line { get; } = line;

    public ReadOnlySpan<Measurement> Measurements { get; } = measurements;

    public Reading ToReading()
    {
        var signals = new Dictionary<string, double>();
        var events = new Dictionary<string, int>();
        foreach (var measurement in Measurements)
        {
            if (measurement.IsEvent)
                events.TryAdd(measurement.Name, (int)measurement.Value);
            else
                signals.TryAdd(measurement.Name, measurement.Value);
        }

        return new Reading(Asset, Ticks.ToTime(Time)) { Signals = signals, Events = events };
    }
}

/// <summary>
/// Readings in reusable arrays, so that a reading allocates nothing. Add a reading's measurements, then <see cref="Commit"/> or
/// <see cref="Discard"/> them. Passing the same string object for the same name each time makes every later lookup a reference comparison.
/// </summary>
internal sealed class ReadingBatch
{
    private Row[] _rows = new Row[4];
    private Measurement[] _measurements = new Measurement[32];
    private int _committed;
    private int _added;

    public int Count { get; private set; }

    public int MeasurementCount => _committed;

    /// <summary>The measurements of the reading being built.</summary>
    public ReadOnlySpan<Measurement> Uncommitted => _measurements.AsSpan(_committed, _added - _committed);

    public ReadingView this[int index]
    {
        get
        {
            ref var row = ref _rows.AsSpan(0, Count)[index];
            return new ReadingView(row.Asset, row.Time, row.Line, _measurements.AsSpan(row.Start, row.Length));
        }
    }

    /// <summary>Adds a value, whatever it is: the aggregator drops and counts those that are not finite or out of range.</summary>
    public void AddSignal(string name, double value) => Append(new Measurement(name, value, IsEvent: false));

    /// <summary>Adds occurrences of an event. A code given twice in one reading occurred twice.</summary>
    public void AddEvent(string code, int count = 1)
    {
        for (var i = _committed; i < _added; i++)
        {
            if (_measurements[i].IsEvent && _measurements[i].Name == code)
            {
                _measurements[i] = new Measurement(code, Math.Min(_measurements[i].Value + count, int.MaxValue), IsEvent: true);
                return;
            }
        }

        Append(new Measurement(code, count, IsEvent: true));
    }

    public void Commit(string asset, long utcTicks, long line)
    {
        if (Count == _rows.Length)
            Array.Resize(ref _rows, 2 * Count);
        _rows[Count++] = new Row(asset, utcTicks, line, _committed, _added - _committed);
        _committed = _added;
    }

    public void Discard() => _added = _committed;

    public void Add(Reading reading, long line = 0)
    {
        foreach (var (name, value) in reading.Signals)
            AddSignal(name, value);
        foreach (var (code, count) in reading.Events)
            AddEvent(code, count);
        Commit(reading.Asset, reading.Time.UtcTicks, line);
    }

    public void Clear() => Count = _committed = _added = 0;

    private void Append(Measurement measurement)
    {
        if (_added == _measurements.Length)
            Array.Resize(ref _measurements, 2 * _added);
        _measurements[_added++] = measurement;
    }

    private readonly record struct Row(string Asset, long Time, long Line, int Start, int Length);
}
