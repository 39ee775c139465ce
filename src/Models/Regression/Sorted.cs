namespace Survival.Models.Regression;

internal static class Sorted
{
    /// <summary>Straight between the two nearest values, as R's default.</summary>
    public static double Quantile(ReadOnlySpan<double> ascending, double share)
    {
        var place = share * (ascending.Length - 1);
        var below = (int)place;
        return below + 1 < ascending.Length ? double.Lerp(ascending[below], ascending[below + 1], place - below) : ascending[^1];
    }

    public static double[] Of(IEnumerable<double> values)
    {
        var ascending = values.ToArray();
        Array.Sort(ascending);
        return ascending;
    }

    /// <summary>How many values lie below one.</summary>
    public static int CountBelow(ReadOnlySpan<double> ascending, double value)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ascending[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The distinct quantiles at evenly spaced shares from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static double[] Knots(double[] ascending, int count, double first = 0, double last = 1) =>
        ascending.Length == 0 ? []
            : [.. Enumerable.Range(0, count).Select(i => Quantile(ascending, double.Lerp(first, last, i / Math.Max(1.0, count - 1)))).Distinct()];
}
