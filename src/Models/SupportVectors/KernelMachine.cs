using System.Buffers;
using System.Numerics.Tensors;

namespace Survival.Models.SupportVectors;

/// <summary>A fitted classifier or regression: f(x) = bias + Σ coefficient · K(x, support vector).</summary>
internal sealed class KernelMachine(RadialBasis supportVectors, float[] coefficients, double bias)
{
    public RadialBasis SupportVectors => supportVectors;

    public float[] Coefficients => coefficients;

    public double Bias => bias;

    /// <summary>Keeps only the points that have weight.</summary>
    public static KernelMachine Of(RadialBasis points, double[] beta, double bias)
    {
        var kept = Enumerable.Range(0, beta.Length).Where(i => beta[i] != 0).ToArray();
        var vectors = new float[kept.Length * points.Features];
        for (var k = 0; k < kept.Length; k++)
            points.Point(kept[k]).CopyTo(vectors.AsSpan(k * points.Features));
        return new KernelMachine(new RadialBasis(vectors, points.Features, points.Gamma), [.. kept.Select(i => (float)beta[i])], bias);
    }

    public double At(ReadOnlySpan<float> x)
    {
        if (coefficients.Length == 0)
            return bias;
        var row = ArrayPool<float>.Shared.Rent(supportVectors.PaddedCount);
        supportVectors.Similarities(x, row);
        var value = bias + TensorPrimitives.Dot<float>(row.AsSpan(0, coefficients.Length), coefficients);
        ArrayPool<float>.Shared.Return(row);
        return value;
    }
}
