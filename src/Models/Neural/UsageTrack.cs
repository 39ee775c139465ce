namespace Survival.Models.Neural;

/// <summary>One life's features at each of its snapshots, readable at any age from the first snapshot to the life's end.</summary>
/// <param name="Fold">Lives of one asset share it, so that they are never split between training and validation.</param>
/// <param name="Ages">Ascending.</param>
/// <param name="Rows">The features at each age, one row after another.</param>
/// <param name="End">The age at failure, as far as it is known.</param>
internal sealed record UsageTrack(int Fold, double[] Ages, float[] Rows, Outcome End)
{
    public int Features => Rows.Length / Ages.Length;

    public bool HasFailed => double.IsFinite(End.To);

    /// <summary>Whether the life had been seen, and was known to be working, at this age.</summary>
    public bool Covers(double age) => age >= Ages[0] && age < End.From;

    /// <summary>
    /// Usage totals are interpolated between snapshots. The other features keep the value of the snapshot before, as they do in live
    /// scoring: a share of the next snapshot would hand the model a warning that had not yet come.
    /// </summary>
    /// <param name="totals">How many of the leading features are usage totals.</param>
    public void Read(double age, int totals, Span<float> features)
    {
        var (row, after) = (0, Ages.Length);
        while (after - row > 1)
            (row, after) = (row + after) / 2 is var middle && Ages[middle] <= age ? (middle, after) : (row, middle);

        var width = Features;
        Rows.AsSpan(row * width, width).CopyTo(features);
        if (after == Ages.Length)
            return;
        var share = (float)((age - Ages[row]) / (Ages[after] - Ages[row]));
        for (var f = 0; f < totals; f++)
            features[f] += share * (Rows[(after * width) + f] - features[f]);
    }
}
