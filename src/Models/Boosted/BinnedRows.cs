using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>Rows with each feature reduced to the number of its bin, one byte each. Constant features are left out.</summary>
internal sealed class BinnedRows
{
    public const int Bins = 64;

    private const int SampleSize = 384;

    /// <param name="emphasis">Half of the rows that place the cuts are drawn in proportion to it, so that bins are fine where it is high.</param>
    public BinnedRows(FeatureRows rows, float[] emphasis)
    {
        int[] sample = [.. Draw(emphasis), .. Draw([.. emphasis.Select(_ => 1f)])];
        var cuts = Enumerable.Range(0, rows.Width).Select(column => CutsOf(Array.ConvertAll(sample, row => rows[row][column]))).ToArray();
        Columns = [.. Enumerable.Range(0, rows.Width).Where(column => cuts[column].Length > 0)];
        Cuts = Array.ConvertAll(Columns, column => cuts[column]);
        (Count, Width) = (rows.Count, Columns.Length);
        (ByRow, ByColumn) = (new byte[Count * Width], new byte[Count * Width]);
        float[] padded = [.. Cuts.SelectMany(own => own.Concat(Enumerable.Repeat(float.PositiveInfinity, Bins - own.Length)))];
        Fill(rows, Vectors(padded), Vectors([.. padded.Where((_, i) => i % 8 == 7)]));

        static Vector256<float>[] Vectors(float[] values) => MemoryMarshal.Cast<float, Vector256<float>>(values).ToArray();
    }

    public int Count { get; }

    public int Width { get; }

    /// <summary>Each kept feature's column in the original rows.</summary>
    public int[] Columns { get; }

    /// <summary>For each kept feature, ascending. A value's bin is the number of cuts below it.</summary>
    public float[][] Cuts { get; }

    /// <summary>For histograms, which read many features of a few rows.</summary>
    public byte[] ByRow { get; }

    /// <summary>For applying a tree, which reads a few features of all rows.</summary>
    public byte[] ByColumn { get; }

    /// <summary>Finds a bin with two vector comparisons: which run of eight cuts, then where in it. Rows go in blocks that fit the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(FeatureRows rows, Vector256<float>[] runs, Vector256<float>[] runEnds)
    {
        const int Block = 64;
        var (values, byRow, byColumn, width, stride) = (rows.Values, ByRow, ByColumn, Width, rows.Width);
        for (var first = 0; first < Count; first += Block)
        {
            var last = Math.Min(Count, first + Block);
            for (var feature = 0; feature < width; feature++)
            {
                var (ends, column, start) = (runEnds[feature], Columns[feature], feature * Count);
                for (var row = first; row < last; row++)
                {
                    var value = Vector256.Create(values[(row * stride) + column]);
                    var run = BitOperations.PopCount(Vector256.GreaterThan(value, ends).ExtractMostSignificantBits());
                    var bin = (8 * run)
                        + BitOperations.PopCount(Vector256.GreaterThan(value, runs[(8 * feature) + run]).ExtractMostSignificantBits());
                    byRow[(row * width) + feature] = byColumn[start + row] = (byte)bin;
                }
            }
        }
    }

    private static IEnumerable<int> Draw(float[] weights)
    {
        var (step, credit) = (weights.Sum(weight => (double)weight) / SampleSize, 0.5);
        for (var row = 0; row < weights.Length && step > 0; row++)
        {
            for (credit += weights[row] / step; credit >= 1; credit--)
                yield return row;
        }
    }

    /// <summary>Cuts midway between values, into bins of about equal count. A value that fills a bin alone leaves more bins for the others.</summary>
    private static float[] CutsOf(float[] sample)
    {
        Array.Sort(sample);
        List<float> cuts = [];
        for (int i = 1, start = 0; i < sample.Length && cuts.Count < Bins - 1; i++)
        {
            var share = Math.Max(1, (sample.Length - start) / (Bins - cuts.Count));
            var isBeforeRun = i + share < sample.Length && sample[i + share] == sample[i];
            if (sample[i] == sample[i - 1] || (i - start < share && !isBeforeRun))
                continue;
            var middle = (float)(((double)sample[i - 1] + sample[i]) / 2);
            cuts.Add(middle < sample[i] ? middle : sample[i - 1]);
            start = i;
        }

        return [.. cuts];
    }
}
