using System.Globalization;

namespace Survival.Reports.Charts;

/// <summary>An axis fitted to its data: where each value falls, and which values get a tick.</summary>
internal sealed class Ruler
{
    private static readonly double[] WeibullTicks = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999];
    private static readonly double[] DaySteps = [1 / 1440.0, 1 / 288.0, 1 / 96.0, 1 / 24.0, 0.125, 0.25, 0.5, 1, 2, 7, 14];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 600, 12_000];
    private readonly Axis _axis;
    private readonly double _low;
    private readonly double _high;

    public Ruler(Axis axis, IEnumerable<double> values, int mostTicks)
    {
        _axis = axis;
        if (axis.Categories is { } names)
        {
            (_low, _high) = (-0.5, Math.Max(1, names.Count) - 0.5);
            var every = Math.Max(1, (int)Math.Ceiling((double)names.Count / mostTicks));
            Ticks = [.. names.Select((name, i) => ((double)i, name)).Where((_, i) => i % every == 0)];
            return;
        }

        (_low, _high) = Extent(values.Select(Transform).Where(double.IsFinite));
        var (min, max) = (Restore(_low), Restore(_high));
        Ticks = axis.Scale switch
        {
            AxisScale.Time => TimeTicks(min, max, mostTicks),
            AxisScale.Weibull => Labelled(WeibullTicks),
            AxisScale.Log when max / min > 4 => Labelled(LogTicks(min, max, mostTicks)),
            _ => Labelled(EvenTicks(min, max, mostTicks)),
        };
    }

    public IReadOnlyList<(double Value, string Text)> Ticks { get; }

    /// <summary>0 at the low end and 1 at the high end; not finite for a value that has no place.</summary>
    public double Share(double value) => (Transform(value) - _low) / (_high - _low);

    private double Transform(double value) => _axis.Scale switch
    {
        AxisScale.Log => Math.Log(value),
        AxisScale.Weibull => Math.Log(-Math.Log(1 - value)),
        _ => value,
    };

    private double Restore(double place) => _axis.Scale switch
    {
        AxisScale.Log => Math.Exp(place),
        AxisScale.Weibull => 1 - Math.Exp(-Math.Exp(place)),
        _ => place,
    };

    private (double Low, double High) Extent(IEnumerable<double> places)
    {
        var (least, most) = places.Aggregate(
            (Least: double.PositiveInfinity, Most: double.NegativeInfinity), (so, place) => (Math.Min(so.Least, place), Math.Max(so.Most, place)));
        if (least > most)
            (least, most) = (0, 1);

        double? Fixed(double? end) => end is { } value && Transform(value) is var place && double.IsFinite(place) ? place : null;
        var (min, max) = (Fixed(_axis.Min), Fixed(_axis.Max));
        var span = (max ?? most) - (min ?? least);
        var margin = span > 1e-9 * Math.Abs(most) ? 0.04 * span : most != 0 && _axis.Scale == AxisScale.Linear ? Math.Abs(most) / 2 : 1;
        var low = min ?? (least == 0 && _axis.Scale == AxisScale.Linear ? 0 : least - margin);
        var high = max ?? most + margin;
        return high > low ? (low, high) : (low, low + Math.Max(1, Math.Abs(low)));
    }

    private static IEnumerable<double> EvenTicks(double min, double max, int most)
    {
        var rough = (max - min) / most;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * ((double[])[1, 2, 5]).FirstOrDefault(multiple => multiple * decade >= rough * (1 - 1e-9), 10);
        return Enumerable.Range(0, most + 2).Select(i => (Math.Ceiling((min / step) - 1e-9) + i) * step);
    }

    private static IEnumerable<double> LogTicks(double min, double max, int most)
    {
        var decades = Math.Log10(max) - Math.Log10(min);
        double[] multiples = 7 * decades <= most ? [1, 1.5, 2, 3, 5, 7]
            : 3 * decades <= most + 1 ? [1, 2, 5]
            : 2 * decades <= most + 1 ? [1, 3]
            : [1];
        var every = Math.Clamp((int)Math.Ceiling(decades / most), 1, 300);
        return Enumerable.Range(-308, 617).Where(power => power % every == 0)
            .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)));
    }

    private static List<(double, string)> TimeTicks(double min, double max, int most)
    {
        static DateTimeOffset TimeAt(double days) => DateTimeOffset.UnixEpoch.AddSeconds(Math.Round(Math.Clamp(days, -700_000, 2_000_000) * 86_400));
        var rough = (max - min) / most;
        if (Array.Find(DaySteps, days => days >= rough) is > 0 and var step)
        {
            return [.. Enumerable.Range(0, most + 1).Select(i => (Math.Ceiling(min / step) + i) * step).Where(days => days <= max)
                .Select(days =>
                    (days, TimeAt(days).ToString(TimeAt(days).TimeOfDay == TimeSpan.Zero ? "d MMM" : "HH:mm", CultureInfo.InvariantCulture)))];
        }

        var months = MonthSteps.FirstOrDefault(count => count * 30.5 >= rough, MonthSteps[^1]);
        var (first, last) = (TimeAt(min), TimeAt(max));
        return [.. Enumerable.Range(first.Year * 12, (last.Year - first.Year + 1) * 12).Where(month => month % months == 0)
            .Select(month => new DateTimeOffset(month / 12, (month % 12) + 1, 1, 0, 0, 0, TimeSpan.Zero)).Where(time => time >= first && time <= last)
            .Select(time => (Axis.ValueOf(time), time.ToString(months < 12 ? "MMM yyyy" : "yyyy", CultureInfo.InvariantCulture)))];
    }

    private List<(double, string)> Labelled(IEnumerable<double> candidates)
    {
        var ticks = candidates.Where(value => Share(value) is >= -1e-9 and <= 1 + 1e-9).ToList();

        // An even axis is written in one notation throughout.
        var largest = ticks.Select(Math.Abs).DefaultIfEmpty().Max();
        string Format(double value) =>
            _axis.Percent ? "0.####%"
            : value == 0 || (_axis.Scale == AxisScale.Linear ? largest : value) is >= 1e-4 and < 1e8 ? "#,0.#########"
            : "0.####e0";
        return ticks.ConvertAll(value => (value, (value + 0.0).ToString(Format(value), CultureInfo.InvariantCulture)));
    }
}
