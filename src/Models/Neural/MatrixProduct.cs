using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Survival.Models.Neural;

/// <summary>
/// Products of row-major matrices on the widest vectors that the machine has. Every sum runs in index order,
/// so the width does not change the result.
/// </summary>
internal static class MatrixProduct
{
    /// <summary>The columns of a product must be a multiple of this: two of the widest vectors.</summary>
    public const int ColumnMultiple = 32;

    private interface ILanes<TVector>
    {
        static abstract int Count { get; }

        static abstract TVector Broadcast(float value);

        static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);
    }

    /// <summary>C = A·B, where A is rows × depth.</summary>
    public static void Set(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, int rows, int depth, int columns)
    {
        c[..(rows * columns)].Clear();
        Add(c, a, b, new Shape(rows, depth, columns, RowStride: depth, DepthStride: 1));
    }

    /// <summary>C += Aᵀ·B, where A is depth × rows.</summary>
    public static void AddTransposed(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, int rows, int depth, int columns) =>
        Add(c, a, b, new Shape(rows, depth, columns, RowStride: 1, DepthStride: rows));

    private static void Add(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, Shape shape)
    {
        // These checks are the only ones: the loops below read without any.
        ArgumentOutOfRangeException.ThrowIfNotEqual(shape.Columns % ColumnMultiple, 0);
        ref var c0 = ref MemoryMarshal.GetReference(c[..(shape.Rows * shape.Columns)]);
        ref var a0 = ref MemoryMarshal.GetReference(a[..(shape.Rows * shape.Depth)]);
        ref var b0 = ref MemoryMarshal.GetReference(b[..(shape.Depth * shape.Columns)]);
        if (Vector512.IsHardwareAccelerated)
            Add<Wide, Vector512<float>>(ref c0, ref a0, ref b0, shape);
        else
            Add<Portable, Vector<float>>(ref c0, ref a0, ref b0, shape);
    }

    private static void Add<TLanes, TVector>(ref float c, ref float a, ref float b, Shape shape)
        where TLanes : ILanes<TVector>
    {
        for (var column = 0; column < shape.Columns; column += 2 * TLanes.Count)
        {
            for (var row = 0; row < shape.Rows; row += row + 4 <= shape.Rows ? 4 : 1)
            {
                ref var tile = ref Unsafe.Add(ref c, (row * shape.Columns) + column);
                ref var left = ref Unsafe.Add(ref a, row * shape.RowStride);
                if (row + 4 <= shape.Rows)
                    FourRows<TLanes, TVector>(ref tile, ref left, ref Unsafe.Add(ref b, column), shape);
                else
                    OneRow<TLanes, TVector>(ref tile, ref left, ref Unsafe.Add(ref b, column), shape);
            }
        }
    }

    // Eight sums at once keep two multiply-add units busy, and still fit in sixteen registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourRows<TLanes, TVector>(ref float c, ref float a, ref float b, in Shape shape)
        where TLanes : ILanes<TVector>
    {
        nint n = shape.Columns, half = TLanes.Count, stride = shape.RowStride, depthStride = shape.DepthStride;
        TVector c00 = At<TVector>(ref c, 0), c01 = At<TVector>(ref c, half);
        TVector c10 = At<TVector>(ref c, n), c11 = At<TVector>(ref c, n + half);
        TVector c20 = At<TVector>(ref c, 2 * n), c21 = At<TVector>(ref c, (2 * n) + half);
        TVector c30 = At<TVector>(ref c, 3 * n), c31 = At<TVector>(ref c, (3 * n) + half);
        ref var a1 = ref Unsafe.Add(ref a, stride);
        ref var a2 = ref Unsafe.Add(ref a, 2 * stride);
        ref var a3 = ref Unsafe.Add(ref a, 3 * stride);
        for (nint left = shape.Depth, atA = 0, atB = 0; left > 0; left--, atA += depthStride, atB += n)
        {
            TVector b0 = At<TVector>(ref b, atB), b1 = At<TVector>(ref b, atB + half);
            var x = TLanes.Broadcast(Unsafe.Add(ref a, atA));
            c00 = TLanes.MultiplyAdd(x, b0, c00);
            c01 = TLanes.MultiplyAdd(x, b1, c01);
            x = TLanes.Broadcast(Unsafe.Add(ref a1, atA));
            c10 = TLanes.MultiplyAdd(x, b0, c10);
            c11 = TLanes.MultiplyAdd(x, b1, c11);
            x = TLanes.Broadcast(Unsafe.Add(ref a2, atA));
            c20 = TLanes.MultiplyAdd(x, b0, c20);
            c21 = TLanes.MultiplyAdd(x, b1, c21);
            x = TLanes.Broadcast(Unsafe.Add(ref a3, atA));
            c30 = TLanes.MultiplyAdd(x, b0, c30);
            c31 = TLanes.MultiplyAdd(x, b1, c31);
        }

        At<TVector>(ref c, 0) = c00;
        At<TVector>(ref c, half) = c01;
        At<TVector>(ref c, n) = c10;
        At<TVector>(ref c, n + half) = c11;
        At<TVector>(ref c, 2 * n) = c20;
        At<TVector>(ref c, (2 * n) + half) = c21;
        At<TVector>(ref c, 3 * n) = c30;
        At<TVector>(ref c, (3 * n) + half) = c31;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OneRow<TLanes, TVector>(ref float c, ref float a, ref float b, in Shape shape)
        where TLanes : ILanes<TVector>
    {
        nint n = shape.Columns, half = TLanes.Count, depthStride = shape.DepthStride;
        TVector c0 = At<TVector>(ref c, 0), c1 = At<TVector>(ref c, half);
        for (nint left = shape.Depth, atA = 0, atB = 0; left > 0; left--, atA += depthStride, atB += n)
        {
            var x = TLanes.Broadcast(Unsafe.Add(ref a, atA));
            c0 = TLanes.MultiplyAdd(x, At<TVector>(ref b, atB), c0);
            c1 = TLanes.MultiplyAdd(x, At<TVector>(ref b, atB + half), c1);
        }

        At<TVector>(ref c, 0) = c0;
        At<TVector>(ref c, half) = c1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TVector At<TVector>(ref float start, nint offset) => ref Unsafe.As<float, TVector>(ref Unsafe.Add(ref start, offset));

    private readonly record struct Shape(int Rows, int Depth, int Columns, int RowStride, int DepthStride);

    private readonly struct Wide : ILanes<Vector512<float>>
    {
        public static int Count => Vector512<float>.Count;

        public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

        public static Vector512<float> MultiplyAdd(Vector512<float> left, Vector512<float> right, Vector512<float> addend) =>
            Vector512.MultiplyAddEstimate(left, right, addend);
    }

    private readonly struct Portable : ILanes<Vector<float>>
    {
        public static int Count => Vector<float>.Count;

        public static Vector<float> Broadcast(float value) => new(value);

        public static Vector<float> MultiplyAdd(Vector<float> left, Vector<float> right, Vector<float> addend) =>
            Vector.MultiplyAddEstimate(left, right, addend);
    }
}
