using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Survival.Models.Boosted;

/// <summary>A row's pull on the score (failures − expected) and the loss's curvature there.</summary>
internal readonly record struct Pull(int Row, Vector2 GradientAndCurvature);

/// <summary>A tree as a full heap: node i has children 2i and 2i + 1, from the root at 1.</summary>
/// <param name="Features">Each inner node's feature, or −1 where the tree ends early. Such a node sends all rows to its first child.</param>
/// <param name="Bins">Rows in higher bins go to the second child.</param>
/// <param name="Values">What each node would add to the score if it were a leaf.</param>
internal sealed record GrownTree(int[] Features, byte[] Bins, float[] Values);

/// <summary>Grows one tree after another from histograms. A split gains G²/(H + λ) summed over its two sides, less that of the whole.</summary>
/// <param name="ridge">λ.</param>
/// <param name="leastCurvature">The least H that a leaf may have.</param>
internal sealed class TreeGrower(BinnedRows rows, int depth, float rate, float ridge, float leastCurvature)
{
    private const int Bins = BinnedRows.Bins;

    private readonly Vector2[][] _histograms = [.. Enumerable.Range(0, depth + 1).Select(_ => new Vector2[rows.Width * Bins])];
    private int[] _features = [];
    private GrownTree _tree = new([], [], []);

    /// <param name="pulls">It is reordered.</param>
    public GrownTree Grow(Span<Pull> pulls, int[] features)
    {
        (_features, _tree) = (features, new GrownTree(new int[1 << depth], new byte[1 << depth], new float[2 << depth]));
        Array.Fill(_tree.Features, -1);
        var total = Vector2.Zero;
        foreach (var pull in pulls)
            total += pull.GradientAndCurvature;
        Gather(pulls, Histogram(0));
        Grow(1, pulls, total, 0);
        return _tree;
    }

    private Span<Vector2> Histogram(int slot) => _histograms[slot].AsSpan(0, _features.Length * Bins);

    private void Grow(int node, Span<Pull> pulls, Vector2 total, int slot)
    {
        var value = rate * total.X / (total.Y + ridge);
        for (var below = node; below < _tree.Values.Length; below *= 2)
            _tree.Values[below] = value;
        if (node >= _tree.Features.Length || total.Y < 2 * leastCurvature
            || BestSplit(Histogram(slot), total) is not ( >= 0 and var feature, var bin, var low))
            return;
        (_tree.Features[node], _tree.Bins[node]) = (feature, (byte)bin);
        if (2 * node >= _tree.Features.Length)
        {
            Grow(2 * node, [], low, slot);
            Grow((2 * node) + 1, [], total - low, slot);
            return;
        }

        // Only the side with fewer rows is counted; the other's histogram is what is left of its parent's.
        var lowCount = Partition(pulls, rows.ByColumn.AsSpan(feature * rows.Count, rows.Count), bin);
        var isLowFewer = 2 * lowCount <= pulls.Length;
        var fewer = isLowFewer ? pulls[..lowCount] : pulls[lowCount..];
        Gather(fewer, Histogram(slot + 1));
        var parent = MemoryMarshal.Cast<Vector2, float>(Histogram(slot));
        TensorPrimitives.Subtract(parent, MemoryMarshal.Cast<Vector2, float>(Histogram(slot + 1)), parent);
        Grow((2 * node) + (isLowFewer ? 0 : 1), fewer, isLowFewer ? low : total - low, slot + 1);
        Grow((2 * node) + (isLowFewer ? 1 : 0), isLowFewer ? pulls[lowCount..] : pulls[..lowCount], isLowFewer ? total - low : low, slot);
    }

    /// <summary>Most of a fit's time is spent here. Every bin is below <see cref="Bins"/>, so the bounds need no checking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<Pull> pulls, Span<Vector2> histogram)
    {
        histogram.Clear();
        var (features, width) = (_features, rows.Width);
        foreach (var (row, pull) in pulls)
        {
            ref var bins = ref rows.ByRow[row * width];
            ref var cells = ref MemoryMarshal.GetReference(histogram);
            foreach (var feature in features)
            {
                Unsafe.Add(ref cells, (nuint)Unsafe.Add(ref bins, (uint)feature)) += pull;
                cells = ref Unsafe.Add(ref cells, Bins);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Feature, int Bin, Vector2 Low) BestSplit(ReadOnlySpan<Vector2> histogram, Vector2 total)
    {
        var (best, most) = ((-1, 0, Vector2.Zero), total.X * total.X / (total.Y + ridge));
        for (var i = 0; i < _features.Length; i++)
        {
            var cells = histogram.Slice(i * Bins, rows.Cuts[_features[i]].Length);
            var low = Vector2.Zero;
            for (var bin = 0; bin < cells.Length; bin++)
            {
                low += cells[bin];
                var high = total - low;
                if (low.Y < leastCurvature)
                    continue;
                if (high.Y < leastCurvature)
                    break;
                var gain = (low.X * low.X / (low.Y + ridge)) + (high.X * high.X / (high.Y + ridge));
                if (gain > most)
                    (best, most) = ((_features[i], bin, low), gain);
            }
        }

        return best;
    }

    /// <summary>Swaps without a branch, because which side a row is on cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<Pull> pulls, ReadOnlySpan<byte> bins, int bin)
    {
        var low = 0;
        for (var i = 0; i < pulls.Length; i++)
        {
            var pull = pulls[i];
            (pulls[i], pulls[low]) = (pulls[low], pull);
            low += bins[pull.Row] <= bin ? 1 : 0;
        }

        return low;
    }
}
