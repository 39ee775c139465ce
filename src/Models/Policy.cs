namespace Survival.Models;

/// <summary>The thresholds at which a life is due. Null is never.</summary>
/// <param name="WearThreshold">On H.</param>
/// <param name="RiskThreshold">On the hazard rate.</param>
internal sealed record Policy(double? WearThreshold, double? RiskThreshold)
{
    public static Policy Never { get; } = new(null, null);

    /// <summary>The age at which the age policy alerts. A model of telemetry falls back on it for a life that runs so long without any.</summary>
    public double? DueAge { get; init; }

    /// <summary>The median remaining life that lives usually show as they reach the risk threshold. It tells how far off that is.</summary>
    public double? RemainingAtRisk { get; init; }
}
