namespace Survival.Refit.Drift;

/// <summary>How a component's failures compare with what its model expected.</summary>
internal enum DriftState
{
    Steady,
    MoreFailures,
    FewerFailures,
}

/// <summary>How the fleet has behaved since a component's model last saw it.</summary>
/// <param name="Expected">The H that the component's lives have gained since then.</param>
/// <param name="Ratio">Observed ÷ expected; null, like its 99% Poisson limits, until something is expected.</param>
internal sealed record ComponentDrift(
    string Component, DateTimeOffset Since, int Observed, double Expected, double? Ratio, double? RatioLow, double? RatioHigh, DriftState State,
    IReadOnlyList<SignalDrift> Signals)
{
    public bool Alarm => State != DriftState.Steady;

    /// <summary>Below 1 where a large fleet was sampled. The counts are then the sample's.</summary>
    public double ShareOfAssets { get; init; } = 1;
}

/// <summary>A gauge's period means since the last refit, against the range that they had in training.</summary>
/// <param name="Periods">Those in which the gauge was reported.</param>
internal sealed record SignalDrift(string Signal, double Low, double High, long Periods, long Below, long Above)
{
    // In training, two periods in a thousand were outside. One ailing asset can add a few in a hundred, and that is the model's business.
    private const double UsualShare = 0.1;
    private const int FewestPeriods = 10;

    public double? ShareOutside => Periods > 0 ? (double)(Below + Above) / Periods : null;

    public bool OutOfRange => Below + Above >= FewestPeriods && ShareOutside > UsualShare;
}
