namespace Survival.Models.Boosted;

internal enum Loss
{
    /// <summary>The score is the log of target ÷ size, as with failures and exposure.</summary>
    Poisson,

    /// <summary>The score is target ÷ size, as with a weighted value and its weight.</summary>
    Squared,
}

/// <summary>What is to be learned. Targets and sizes both include the row's weight.</summary>
/// <param name="Lives">Each row's life.</param>
/// <param name="Chances">For each binned feature, the chance that a tree may use it.</param>
/// <param name="Unit">The curvature that one life's evidence is worth. Regularisation is measured in it.</param>
/// <param name="RowsPerTree">About how many rows each tree is grown on.</param>
internal sealed record BoostingTask(Loss Loss, BinnedRows Rows, float[] Targets, float[] Sizes, int[] Lives,
    float[] Chances, float Unit, int RowsPerTree)
{
    public double TotalTarget { get; } = Math.Max(Targets.Sum(target => (double)target), Loss == Loss.Poisson ? 1e-9 : double.MinValue);

    public double TotalSize { get; } = Sizes.Sum(size => (double)size);

    /// <summary>The best score that knows nothing of the features.</summary>
    public float Start => (float)(Loss == Loss.Poisson ? Math.Log(TotalTarget / TotalSize) : TotalTarget / TotalSize);

    public double TotalCurvature => Loss == Loss.Poisson ? TotalTarget : TotalSize;
}
