namespace Survival.Ingest.Survey;

/// <summary>An even sample of one signal on one asset, of bounded size however long the series.</summary>
internal sealed class SeriesSample
{
    private const int Capacity = 256;
    private readonly List<(long Time, double Value)> _points = [];
    private long _stride = 1;
    private long _count;
    private long _first = long.MaxValue;
    private long _last;

    /// <summary>The mean time between readings, in ticks.</summary>
    public double? Gap => _last > _first ? (double)(_last - _first) / (_count - 1) : null;

    public void Add(long time, double value)
    {
        (_first, _last) = (Math.Min(_first, time), Math.Max(_last, time));
        if ((_count++ & (_stride - 1)) != 0)
            return;
        _points.Add((time, value));
        if (_points.Count < Capacity)
            return;
        for (var i = 0; i < Capacity / 2; i++)
            _points[i] = _points[2 * i];
        _points.RemoveRange(Capacity / 2, Capacity / 2);
        _stride *= 2;
    }

    public List<(long Time, double Value)> InOrder() => [.. _points.DistinctBy(point => point.Time).OrderBy(point => point.Time)];
}
