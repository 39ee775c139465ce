using System.Buffers;
using System.Numerics.Tensors;

namespace Survival.Models.SupportVectors;

/// <summary>
/// A fitted classifier or regression: f(x) = bias + Σ coefficient · K(x, support vector). It is plain data, to be stored with a model.
/// </summary>
/// <param name="Vectors">One support vector after another.</param>
internal sealed record KernelMachine(int Features, float Gamma, float[] Vectors, float[] Coefficients, double Bias)
{
    private readonly RadialBasis _basis = Vectors.Length == Features * Coefficients.Length
        ? new RadialBasis(Vectors, Features, Gamma)
        : throw new InvalidDataException("The stored support vectors do not match their coefficients. Run survival refit.");

    /// <summary>Keeps only the points that have weight.</summary>
    public static KernelMachine Of(RadialBasis points, double[] beta, double bias)
    {
        var kept = Enumerable.Range(0, beta.Length).Where(i => beta[i] != 0).ToArray();
        var vectors = new float[kept.Length * points.Features];
        for (var k = 0; k < kept.Length; k++)
            points.Point(kept[k]).CopyTo(vectors.AsSpan(k * points.Features));
        return new KernelMachine(points.Features, points.Gamma, vectors, [.. kept.Select(i => (float)beta[i])], bias);
    }

    public double At(ReadOnlySpan<float> x)
    {
        if (Coefficients.Length == 0)
            return Bias;
        var row = ArrayPool<float>.Shared.Rent(_basis.PaddedCount);
        _basis.Similarities(x, row);
        var value = Bias + TensorPrimitives.Dot<float>(row.AsSpan(0, Coefficients.Length), Coefficients);
        ArrayPool<float>.Shared.Return(row);
        return value;
    }
}
