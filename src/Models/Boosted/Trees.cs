using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Survival.Models.Boosted;

/// <summary>A sum of decision trees, with the nodes of all of them in flat arrays.</summary>
internal sealed class Trees
{
    // This many trees are walked side by side, so that the processor need not wait for one node before it fetches another.
    private const int Lanes = 8;

    private readonly Node[] _nodes;
    private readonly int[] _roots;
    private readonly int[] _depths;
    private readonly int _width;

    /// <param name="columns">Each node's feature, or −1 for a leaf.</param>
    /// <param name="values">A leaf's value, or the threshold above which a node leads to its second child.</param>
    /// <param name="children">How far after a node its first child is; the second follows that.</param>
    public Trees(double constant, int[] roots, int[] columns, float[] values, int[] children)
    {
        (Constant, Roots, Columns, Values, Children) = (constant, roots, columns, values, children);
        if (values.Length != columns.Length || children.Length != columns.Length || roots.Any(root => root < 0 || root >= columns.Length)
            || Enumerable.Range(0, columns.Length).Any(i => columns[i] >= 0 && (children[i] < 1 || children[i] >= columns.Length - i - 1)))
        {
            throw new InvalidDataException("The stored trees are damaged.");
        }

        // A leaf leads to itself, so a walk needs no test for having arrived. The last node is a leaf of 0 that fills spare lanes.
        _nodes =
        [
            .. columns.Select((column, i) => column < 0 ? new Node(0, float.PositiveInfinity, i, values[i])
                : new Node(column, values[i], i + children[i], 0)),
            new Node(0, float.PositiveInfinity, columns.Length, 0),
        ];
        _roots = [.. roots.OrderByDescending(Depth), .. Enumerable.Repeat(columns.Length, (Lanes - (roots.Length % Lanes)) % Lanes)];
        _depths = [.. _roots.Chunk(Lanes).Select(group => Depth(group[0]))];
        _width = _nodes.Max(node => node.Column) + 1;

        int Depth(int node) => columns[node] < 0 ? 0 : 1 + Math.Max(Depth(node + children[node]), Depth(node + children[node] + 1));
    }

    public double Constant { get; }

    public int[] Roots { get; }

    public int[] Columns { get; }

    public float[] Values { get; }

    public int[] Children { get; }

    /// <summary>The constructor has checked every link and this checks the width, so the walk itself needs no bounds checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Predict(ReadOnlySpan<float> features)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(features.Length, _width);
        ref var nodes = ref MemoryMarshal.GetArrayDataReference(_nodes);
        ref var x = ref MemoryMarshal.GetReference(features);
        var sum = Constant;
        for (var group = 0; group < _depths.Length; group++)
        {
            var roots = _roots.AsSpan(group * Lanes, Lanes);
            nint a = roots[0], b = roots[1], c = roots[2], d = roots[3], e = roots[4], f = roots[5], g = roots[6], h = roots[7];
            for (var depth = _depths[group]; depth > 0; depth--)
            {
                a = Unsafe.Add(ref nodes, a).Next(ref x);
                b = Unsafe.Add(ref nodes, b).Next(ref x);
                c = Unsafe.Add(ref nodes, c).Next(ref x);
                d = Unsafe.Add(ref nodes, d).Next(ref x);
                e = Unsafe.Add(ref nodes, e).Next(ref x);
                f = Unsafe.Add(ref nodes, f).Next(ref x);
                g = Unsafe.Add(ref nodes, g).Next(ref x);
                h = Unsafe.Add(ref nodes, h).Next(ref x);
            }

            sum += SumOf(ref nodes, a, b, c, d);
            sum += SumOf(ref nodes, e, f, g, h);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SumOf(ref Node nodes, nint a, nint b, nint c, nint d) =>
        Unsafe.Add(ref nodes, a).Value + Unsafe.Add(ref nodes, b).Value + (Unsafe.Add(ref nodes, c).Value + Unsafe.Add(ref nodes, d).Value);

    private readonly record struct Node(int Column, float Threshold, int Child, float Value)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Next(ref float features) => (nint)(uint)(Child + (Unsafe.Add(ref features, (uint)Column) > Threshold ? 1 : 0));
    }
}
