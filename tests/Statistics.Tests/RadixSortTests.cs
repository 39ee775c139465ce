using Survival.Statistics.Numerics;

namespace Survival.Statistics.Tests;

public class RadixSortTests
{
    [Fact]
    public void It_orders_any_numbers_as_a_stable_comparison_sort_does() => Seeded.Cases(60, random =>
    {
        var (decades, steps) = (random.Next(1, 300), (int)Math.Pow(10, random.Next(8)));
        double[] values =
            [.. Enumerable.Range(0, random.Next(5000)).Select(_ => random.Next(-steps, steps) * Math.Pow(10, -random.Next(decades))), -0.0, 0];
        int[] order = [.. Enumerable.Range(0, values.Length)];
        int[] expected = [.. order.OrderBy(i => values[i])];

        RadixSort.Sort(Array.ConvertAll(values, RadixSort.KeyOf), order);

        Assert.Equal(expected, order);
    });
}
