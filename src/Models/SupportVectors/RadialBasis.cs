using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Survival.Models.SupportVectors;

/// <summary>A set of points under the kernel K(x, y) = exp(−γ‖x − y‖²), laid out so that one x meets many points at once.</summary>
internal sealed class RadialBasis
{
    // Smaller similarities change nothing, and their products would be subnormal, which is slow.
    private const float LeastExponent = -40;

    private static readonly int Block = 4 * Vector<float>.Count;

    // For each block of points, feature after feature.
    private readonly float[] _blocks;
    private readonly float[] _points;

    /// <param name="points">One point after another.</param>
    public RadialBasis(float[] points, int features, float gamma)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(features);
        (_points, Features, Gamma, Count) = (points, features, gamma, points.Length / features);
        PaddedCount = (Count + Block - 1) / Block * Block;
        _blocks = new float[PaddedCount * features];
        for (var i = 0; i < Count; i++)
        {
            for (var f = 0; f < features; f++)
                _blocks[(i / Block * Block * features) + (f * Block) + (i % Block)] = points[(i * features) + f];
        }
    }

    public int Features { get; }

    public float Gamma { get; }

    public int Count { get; }

    /// <summary>The length of a row of similarities: <see cref="Count"/> rounded up to whole vectors.</summary>
    public int PaddedCount { get; }

    public ReadOnlySpan<float> Point(int index) => _points.AsSpan(index * Features, Features);

    /// <summary>K(x, point) for every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Similarities(ReadOnlySpan<float> x, Span<float> row)
    {
        x = x[..Features];
        row = row[..PaddedCount];
        var lanes = Vector<float>.Count;
        var (scale, least) = (new Vector<float>(-Gamma), new Vector<float>(LeastExponent));
        for (var start = 0; start < row.Length; start += Block)
        {
            ref var block = ref _blocks[start * Features];
            Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
            for (var f = 0; f < x.Length; f++)
            {
                var value = new Vector<float>(x[f]);
                var at = (nuint)(f * 4 * lanes);
                var d0 = Vector.LoadUnsafe(ref block, at) - value;
                var d1 = Vector.LoadUnsafe(ref block, at + (nuint)lanes) - value;
                var d2 = Vector.LoadUnsafe(ref block, at + (nuint)(2 * lanes)) - value;
                var d3 = Vector.LoadUnsafe(ref block, at + (nuint)(3 * lanes)) - value;
                s0 = Vector.MultiplyAddEstimate(d0, d0, s0);
                s1 = Vector.MultiplyAddEstimate(d1, d1, s1);
                s2 = Vector.MultiplyAddEstimate(d2, d2, s2);
                s3 = Vector.MultiplyAddEstimate(d3, d3, s3);
            }

            Vector.MaxNative(s0 * scale, least).CopyTo(row[start..]);
            Vector.MaxNative(s1 * scale, least).CopyTo(row[(start + lanes)..]);
            Vector.MaxNative(s2 * scale, least).CopyTo(row[(start + (2 * lanes))..]);
            Vector.MaxNative(s3 * scale, least).CopyTo(row[(start + (3 * lanes))..]);
        }

        TensorPrimitives.Exp(row, row);
    }
}
