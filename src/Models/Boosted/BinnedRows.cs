using System.Runtime.CompilerServices;
using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>Rows with each feature reduced to the number of its bin, one byte each. Constant features are left out.</summary>
internal sealed class BinnedRows
{
    public const int Bins = 64;

    private const int SampleSize = 1024;

    /// <param name="emphasis">Half of the rows that place the cuts are drawn in proportion to it, so that bins are fine where it is high.</param>
    public BinnedRows(FeatureRows rows, float[] emphasis)
    {
        int[] sample = [.. Draw(emphasis), .. Draw([.. emphasis.Select(_ => 1f)])];
        var cuts = Enumerable.Range(0, rows.Width).Select(column => CutsOf(Array.ConvertAll(sample, row => rows[row][column]))).ToArray();
        Columns = [.. Enumerable.Range(0, rows.Width).Where(column => cuts[column].Length > 0)];
        Cuts = Array.ConvertAll(Columns, column => cuts[column]);
        (Count, Width) = (rows.Count, Columns.Length);
        (ByRow, ByColumn) = (new byte[Count * Width], new byte[Count * Width]);
        Fill(rows, [.. Cuts.SelectMany(own => own.Concat(Enumerable.Repeat(float.PositiveInfinity, Bins - own.Length)))]);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(FeatureRows rows, float[] paddedCuts)
    {
        for (var row = 0; row < Count; row++)
        {
            var features = rows[row];
            for (var feature = 0; feature < Width; feature++)
            {
                var cuts = paddedCuts.AsSpan(feature * Bins, Bins);
                var (value, bin) = (features[Columns[feature]], 0);
                for (var step = Bins / 2; step > 0; step /= 2)
                    bin += step & -(value > cuts[bin + step - 1] ? 1 : 0);
                ByRow[(row * Width) + feature] = ByColumn[(feature * Count) + row] = (byte)bin;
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
