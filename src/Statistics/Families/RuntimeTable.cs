using MathNet.Numerics.Integration;

namespace Survival.Statistics.Families;

/// <summary>
/// The area under a survival curve, tabulated at ages whose cumulative hazards are evenly spaced in logs, so that it suits any scale.
/// </summary>
internal sealed class RuntimeTable
{
    private const int FirstDecade = -12;
    private const int LastDecade = 2;
    private const int KnotsPerDecade = 12;
    private const int QuadratureOrder = 8;
    private readonly LifeDistribution _life;
    private readonly double[] _areas;

    public RuntimeTable(LifeDistribution life)
    {
        _life = life;
        Ages = [.. Enumerable.Range(FirstDecade * KnotsPerDecade, ((LastDecade - FirstDecade) * KnotsPerDecade) + 1)
            .Select(knot => Math.Clamp(life.AgeAtCumulativeHazard(Math.Pow(10, (double)knot / KnotsPerDecade)), 1e-300, 1e300))
            .Distinct()];
        _areas = new double[Ages.Length];
        _areas[0] = Ages[0];
        for (var i = 1; i < Ages.Length; i++)
            _areas[i] = _areas[i - 1] + Area(Ages[i - 1], Ages[i]);
    }

    public double[] Ages { get; }

    public double UpTo(double age)
    {
        var found = Array.BinarySearch(Ages, age);
        var knot = found >= 0 ? found : ~found - 1;
        return knot < 0 ? age : _areas[knot] + Area(Ages[knot], age);
    }

    private double Area(double from, double to)
    {
        var (start, width) = (Math.Log(from), Math.Log(to) - Math.Log(from));
        var panels = (int)Math.Ceiling(width);
        var area = 0.0;
        for (var panel = 0; panel < panels; panel++)
        {
            area += GaussLegendreRule.Integrate(
                logAge => Math.Exp(logAge - _life.CumulativeHazard(Math.Exp(logAge))),
                start + (width * panel / panels),
                start + (width * (panel + 1) / panels),
                QuadratureOrder);
        }

        return area;
    }
}
