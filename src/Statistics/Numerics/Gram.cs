using System.Numerics.Tensors;

namespace Survival.Statistics.Numerics;

/// <summary>The weighted cross-products XᵀWX of long columns.</summary>
internal static class Gram
{
    /// <summary>Rows at a time: few enough for every column's stretch to stay in the cache.</summary>
    private const int Stretch = 512;

    public static void Add(double[][] columns, double[] weights, int sign, double[,] total)
    {
        foreach (var part in Blocks.Map(weights.Length, (from, to) => LowerTriangle(columns, weights, from, to)))
        {
            for (var i = 0; i < columns.Length; i++)
            {
                for (var j = 0; j <= i; j++)
                    total[j, i] = total[i, j] += sign * part[i, j];
            }
        }
    }

    private static double[,] LowerTriangle(double[][] columns, double[] weights, int from, int to)
    {
        var products = new double[columns.Length, columns.Length];
        Span<double> weighted = stackalloc double[Stretch];
        for (var start = from; start < to; start += Stretch)
        {
            var length = Math.Min(Stretch, to - start);
            for (var i = 0; i < columns.Length; i++)
            {
                TensorPrimitives.Multiply(columns[i].AsSpan(start, length), weights.AsSpan(start, length), weighted);
                for (var j = 0; j <= i; j++)
                    products[i, j] += TensorPrimitives.Dot<double>(weighted[..length], columns[j].AsSpan(start, length));
            }
        }

        return products;
    }
}
