namespace Survival.Models.Training;

/// <summary>Picks some features and brings each to mean 0 and standard deviation 1. It is plain data, to be stored with a model.</summary>
internal sealed record Standardiser(int[] Columns, float[] Means, float[] Scales)
{
    // A wild value would carry a smooth model far outside what it has seen.
    private const float Reach = 8;

    /// <summary>Columns that are constant in these rows are dropped.</summary>
    public static Standardiser Of(FeatureRows rows, IEnumerable<int> columns)
    {
        int[] wanted = [.. columns];
        var (means, squares) = (new double[wanted.Length], new double[wanted.Length]);
        for (var row = 0; row < rows.Count; row++)
        {
            var features = rows[row];
            var share = 1.0 / (row + 1);
            for (var i = 0; i < wanted.Length; i++)
            {
                var distance = features[wanted[i]] - means[i];
                means[i] += share * distance;
                squares[i] += distance * (features[wanted[i]] - means[i]);
            }
        }

        var scales = Array.ConvertAll(squares, sum => Math.Sqrt(sum / Math.Max(1, rows.Count)));
        int[] kept = [.. Enumerable.Range(0, wanted.Length).Where(i => scales[i] > Math.Max(1e-30, 1e-6 * Math.Abs(means[i])))];
        return new Standardiser([.. kept.Select(i => wanted[i])], [.. kept.Select(i => (float)means[i])], [.. kept.Select(i => (float)scales[i])]);
    }

    public void Apply(ReadOnlySpan<float> features, Span<float> standardised)
    {
        for (var i = 0; i < Columns.Length; i++)
            standardised[i] = Math.Clamp((features[Columns[i]] - Means[i]) / Scales[i], -Reach, Reach);
    }

    /// <summary>All rows, one after another.</summary>
    public float[] Apply(FeatureRows rows)
    {
        var values = new float[rows.Count * Columns.Length];
        for (var row = 0; row < rows.Count; row++)
            Apply(rows[row], values.AsSpan(row * Columns.Length));
        return values;
    }
}
