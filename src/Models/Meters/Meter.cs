using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.Models.Meters;

/// <summary>
/// Turns a counter's raw values into a total that never falls. A value that does not follow from the last good one waits for the next
/// value, which shows it to be a glitch, a true jump, or the start of a new meter.
/// </summary>
internal sealed class Meter(string name, double? maxPerHour)
{
    private static readonly double[] Wraps = [1 << 16, 1 << 24, 1L << 32];

    private readonly List<Point> _track = [];
    private Pace _pace;
    private Point _good;
    private long _goodSince;
    private Point? _waiting;

    // The last good value of the meter before this one, and the total then. A meter that showed nonsense for a while may come back to it.
    private Point? _former;
    private double _formerTotal;

    public string Name { get; } = name;

    public double? MaxPerHour { get; } = maxPerHour;

    /// <summary>The times of values that <see cref="Hindsight"/> has exposed.</summary>
    public HashSet<long>? Disbelieved { get; set; }

    /// <summary>If set, gets every value that is accepted.</summary>
    public List<Belief>? Believed { get; init; }

    /// <summary>The turns that may expose earlier values. A restart near zero is not one.</summary>
    public List<Departure> Departures { get; } = [];

    public bool HasValue => _good.Time != 0;

    /// <summary>The first value plus every gain since.</summary>
    public double Total { get; private set; }

    /// <summary>The total at each time that is known in the snapshot last read, after the last one known before it.</summary>
    public IReadOnlyList<Point> Track => _track;

    /// <param name="summary">The counter in the next snapshot, or null if that has none.</param>
    public void Read(SignalSummary? summary, List<Finding>? findings)
    {
        _track.Clear();
        if (HasValue)
            _track.Add(new Point(_good.Time, Total));
        if (summary is null)
            return;

        var (low, high) = (summary.Minimum, summary.Maximum);
        var (earlier, later) = low.Time <= high.Time ? (low, high) : (high, low);
        Span<Point> points = later.Time <= summary.BeforeLast.Time
            ? [summary.First, earlier, later, summary.BeforeLast, summary.Last]
            : [summary.First, earlier, summary.BeforeLast, later, summary.Last];
        for (var i = 0; i < points.Length; i++)
        {
            if (i == 0 || points[i].Time > points[i - 1].Time)
                Read(points[i], findings);
        }
    }

    /// <summary>The total that a raw value stands for: on this meter, the former one or the one that may be starting, whichever is nearest.</summary>
    public double TotalOf(double raw, double near)
    {
        var total = raw + Total - _good.Value;
        if (_former is { } former)
            total = Nearer(total, raw + _formerTotal - former.Value, near);
        if (_waiting is { } waiting && waiting.Value < _good.Value)
            total = Nearer(total, raw + Total - waiting.Value, near);
        return total;
    }

    public void Write(ByteWriter writer)
    {
        foreach (var point in (ReadOnlySpan<Point?>)[_good, _waiting, _former])
        {
            writer.WriteOptionalLong(point?.Time);
            if (point is { } present)
                writer.WriteDouble(present.Value);
        }

        writer.WriteLong(_good.Time - _goodSince);
        writer.WriteDoubles([Total, _formerTotal, _pace.Gain, _pace.Hours, _pace.Step]);
        var stillToCome = Disbelieved?.Where(time => time > _good.Time).Order().ToList() ?? [];
        writer.WriteCount(stillToCome.Count);
        stillToCome.ForEach(writer.WriteLong);
    }

    public void Restore(ref ByteReader reader)
    {
        (_good, _waiting, _former) = (ReadPoint(ref reader) ?? default, ReadPoint(ref reader), ReadPoint(ref reader));
        _goodSince = _good.Time - reader.ReadLong();
        var figures = reader.ReadDoubles();
        (Total, _formerTotal, _pace) = (figures[0], figures[1], new Pace(figures[2], figures[3], figures[4]));
        for (var count = reader.ReadLength(); count > 0; count--)
            (Disbelieved ??= []).Add(reader.ReadLong());
    }

    private void Read(Point point, List<Finding>? findings)
    {
        if (Disbelieved?.Contains(point.Time) == true)
        {
            findings?.Add(MeterFindings.Disbelieved(Name, point));
            return;
        }

        if (!HasValue)
        {
            Total = Math.Max(0, point.Value);
            Accept(point, gain: 0);
            return;
        }

        var step = StepFromGood(point);
        if (_waiting is { } waiting)
        {
            // The same value again confirms nothing: a slip is easily typed twice, and a stuck device repeats itself.
            if (waiting.Value == point.Value)
                return;
            _waiting = null;
            Settle(waiting, point, step, findings);
            step = StepFromGood(point);
        }

        if (step == Step.Usual)
        {
            Accept(point, point.Value - _good.Value);
        }
        else if (_former is { } former && _pace.Judge(former, point, former.Time, MaxPerHour) == Step.Usual)
        {
            Accept(point, Math.Max(0, _formerTotal + point.Value - former.Value - Total));
            _former = null;
        }
        else if (step == Step.Slip)
        {
            findings?.Add(MeterFindings.Glitch(Name, point, _good));
        }
        else
        {
            _waiting = point;
            if (step == Step.Impossible)
                findings?.Add(MeterFindings.Impossible(Name, point, _good, MaxPerHour!.Value));
        }
    }

    /// <summary>Decides what a waiting value was, now that the next one is known.</summary>
    private void Settle(Point waiting, Point next, Step nextFromGood, List<Finding>? findings)
    {
        var step = StepFromGood(waiting);
        var nextFollows = next.Value > waiting.Value && _pace.Judge(waiting, next, waiting.Time, MaxPerHour) == Step.Usual;
        var isJump = step == Step.Jump && next.Value > waiting.Value;
        var isNewMeter = nextFollows && (step == Step.Fall ? next.Value < _good.Value : step == Step.Impossible && nextFromGood != Step.Usual);
        if ((isJump || isNewMeter) && waiting.Value > Pace.FarBeyond * (next.Value - waiting.Value))
            Departures.Add(new Departure(waiting, next, Believed?.Count ?? 0));

        if (isJump)
        {
            Accept(waiting, waiting.Value - _good.Value);
        }
        else if (isNewMeter)
        {
            findings?.Add(MeterFindings.Reset(Name, waiting, _good));
            (_former, _formerTotal) = (_good, Total);
            Accept(waiting, GainOverWrap(waiting));
        }
        else if (step != Step.Impossible)
        {
            findings?.Add(MeterFindings.Glitch(Name, waiting, _good));
        }
    }

    private double GainOverWrap(Point after)
    {
        foreach (var wrap in Wraps)
        {
            var unwrapped = after with { Value = after.Value + wrap };
            if (_good.Value < wrap && _good.Value > 0.99 * wrap && StepFromGood(unwrapped) == Step.Usual)
                return unwrapped.Value - _good.Value;
        }

        return 0;
    }

    private void Accept(Point point, double gain)
    {
        if (HasValue)
            _pace = _pace.After(gain, Ticks.ToHours(point.Time - _good.Time));
        if (!HasValue || point.Value != _good.Value)
            _goodSince = point.Time;

        // While the meter has never been changed, the total is its own value, free of rounding.
        Total = Total == _good.Value && gain == point.Value - _good.Value ? point.Value : Total + gain;
        _good = point;
        _track.Add(new Point(point.Time, Total));
        Believed?.Add(new Belief(point, _pace));
    }

    private Step StepFromGood(Point point) => _pace.Judge(_good, point, _goodSince, MaxPerHour);

    private static double Nearer(double a, double b, double near) => Math.Abs(b - near) < Math.Abs(a - near) ? b : a;

    private static Point? ReadPoint(ref ByteReader reader) => reader.ReadOptionalLong() is { } time ? new Point(time, reader.ReadDouble()) : null;
}
