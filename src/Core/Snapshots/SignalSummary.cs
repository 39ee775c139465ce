using Survival.Core.Binary;

namespace Survival.Core.Snapshots;

/// <summary>A value and its time in UTC ticks.</summary>
internal readonly record struct Point(long Time, double Value);

/// <summary>One signal's values, or one event code's counts, in one period. The order in which they are added makes no difference.</summary>
internal sealed class SignalSummary(string name, bool isEvent, double[] binEdges)
{
    private readonly int[] _binCounts = binEdges.Length == 0 ? [] : new int[binEdges.Length + 1];
    private ExactSum _sum;
    private ExactSum _squares;

    public string Name { get; } = name;

    public bool IsEvent { get; } = isEvent;

    public long Count { get; private set; }

    /// <summary>For an event code, how often it occurred.</summary>
    public double Sum => _sum.High;

    public double Mean => Minimum.Value == Maximum.Value ? Minimum.Value : Sum / Count;

    /// <summary>The standard deviation about the mean: √(n·Σx² − (Σx)²) / n.</summary>
    public double Spread
    {
        get
        {
            if (Minimum.Value == Maximum.Value)
                return 0;
            var scatter = default(ExactSum).PlusProduct(Count, _squares.High).PlusProduct(Count, _squares.Low)
                .PlusProduct(-_sum.High, _sum.High).PlusProduct(-2 * _sum.High, _sum.Low);
            return Math.Sqrt(Math.Max(0, scatter.High)) / Count;
        }
    }

    public Point First { get; private set; }

    /// <summary>The value before the last, which lets the last confirm a meter's jump. With one value, it is that value.</summary>
    public Point BeforeLast { get; private set; }

    public Point Last { get; private set; }

    /// <summary>The lowest value, at the earliest time that it was seen.</summary>
    public Point Minimum { get; private set; }

    /// <summary>The highest value, at the earliest time that it was seen.</summary>
    public Point Maximum { get; private set; }

    /// <summary>The edges that were set when the period's first value arrived.</summary>
    public ReadOnlySpan<double> BinEdges => binEdges;

    /// <summary>One more than there are edges, or empty without edges.</summary>
    public ReadOnlySpan<int> BinCounts => _binCounts;

    /// <summary>Adds a value whose time is new.</summary>
    public void Add(long time, double value)
    {
        var point = new Point(time, value);
        if (Count++ == 0)
        {
            First = BeforeLast = Last = Minimum = Maximum = point;
        }
        else
        {
            if (time > Last.Time)
                (BeforeLast, Last) = (Last, point);
            else if (Count == 2 || time > BeforeLast.Time)
                BeforeLast = point;
            if (time < First.Time)
                First = point;
            if (value <= Minimum.Value && (value < Minimum.Value || time < Minimum.Time))
                Minimum = point;
            if (value >= Maximum.Value && (value > Maximum.Value || time < Maximum.Time))
                Maximum = point;
        }

        _sum = _sum.Plus(value);
        _squares = _squares.PlusProduct(value, value);
        if (_binCounts.Length > 0)
        {
            var edge = Array.BinarySearch(binEdges, value);
            _binCounts[edge >= 0 ? edge + 1 : ~edge]++;
        }
    }

    /// <param name="origin">A time no later than the first value's.</param>
    public void Write(ByteWriter writer, long origin)
    {
        writer.WriteString(Name);
        writer.WriteBool(IsEvent);
        writer.WriteDoubles(binEdges);
        writer.WriteCount(Count);
        WritePoint(writer, First, origin);
        if (Count == 1)
            return;
        foreach (var point in (ReadOnlySpan<Point>)[BeforeLast, Last, Minimum, Maximum])
            WritePoint(writer, point, origin);
        foreach (var part in (ReadOnlySpan<double>)[_sum.High, _sum.Low, _squares.High, _squares.Low])
            writer.WriteDouble(part);
        foreach (var count in _binCounts)
            writer.WriteCount(count);
    }

    public static SignalSummary Read(ref ByteReader reader, long origin)
    {
        var summary = new SignalSummary(reader.ReadName(), reader.ReadBool(), reader.ReadDoubles());
        var count = reader.ReadCount();
        var first = ReadPoint(ref reader, origin);
        if (count == 1)
        {
            summary.Add(first.Time, first.Value);
            return summary;
        }

        summary.Count = count;
        summary.First = first;
        summary.BeforeLast = ReadPoint(ref reader, origin);
        summary.Last = ReadPoint(ref reader, origin);
        summary.Minimum = ReadPoint(ref reader, origin);
        summary.Maximum = ReadPoint(ref reader, origin);
        summary._sum = new ExactSum(reader.ReadDouble(), reader.ReadDouble());
        summary._squares = new ExactSum(reader.ReadDouble(), reader.ReadDouble());
        for (var bin = 0; bin < summary._binCounts.Length; bin++)
            summary._binCounts[bin] = (int)reader.ReadCount();
        return summary;
    }

    private static void WritePoint(ByteWriter writer, Point point, long origin)
    {
        TimeSet.WriteGap(writer, point.Time - origin);
        writer.WriteDouble(point.Value);
    }

    private static Point ReadPoint(ref ByteReader reader, long origin) => new(origin + TimeSet.ReadGap(ref reader), reader.ReadDouble());
}
