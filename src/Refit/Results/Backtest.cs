using Survival.Models;

namespace Survival.Refit;

/// <param name="Model">Null when there is none to serve, or only a backtest was asked for.</param>
/// <param name="Reason">Why there is no model, or why it is not the one that was asked for.</param>
internal sealed record ComponentRefit(ComponentModel? Model, string? Reason, Backtest Backtest)
{
    /// <summary>Whether a fault in a model, and not a lack of data, is why there is none to serve.</summary>
    public bool HasFault { get; init; }

    /// <summary>The lives' held-out paths under the champion, for drawing.</summary>
    public IReadOnlyList<VitalSignPath> Paths { get; init; } = [];
}

/// <summary>What each model's policy would have cost one component. Cost rates are per clock unit. Users script against these names.</summary>
internal sealed record Backtest(string Component, int Lives, int Failures)
{
    /// <summary>Null when there are too few failures for any model.</summary>
    public string? Champion { get; init; }

    public double? PerfectCostRate { get; init; }

    public double? RunToFailureCostRate { get; init; }

    /// <summary>Simplest first, from <c>age</c> on.</summary>
    public IReadOnlyList<ModelResult> Models { get; init; } = [];

    /// <summary>The models that did not finish the race.</summary>
    public IReadOnlyList<DroppedModel> Dropped { get; init; } = [];

    /// <summary>The cost rate when each fold's lives also had no say in the choice of the champion.</summary>
    public double? ChosenCostRate { get; init; }

    /// <summary>What the champion saves over <c>age</c> on the parts now running, in a year at their usual pace.</summary>
    public double? SavedPerYear { get; init; }

    /// <summary>What to do, in a sentence or two.</summary>
    public string Advice { get; init; } = "";

    /// <summary>Why there is no model, or not the one that was asked for.</summary>
    public string? Reason { get; init; }

    /// <summary>What a reader should know before trusting the figures.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Clock { get; init; } = "";

    public int Folds { get; init; }

    /// <summary>The lives that the costs were measured on: those with telemetry, where it has enough failures.</summary>
    public int MeasuredLives { get; init; }
}

/// <param name="CostRateLow">With <paramref name="CostRateHigh"/>, 95% limits from a bootstrap over assets.</param>
/// <param name="Saving">1 − the cost rate ÷ that of <c>age</c>.</param>
internal sealed record ModelResult(
    string Model, double CostRate, double CostRateLow, double CostRateHigh, double Saving, double FailureShare, double MeanRuntime,
    double? Concordance, double? IntegratedBrier)
{
    /// <summary>The cost rate ÷ that of perfect foresight − 1.</summary>
    public double Excess { get; init; }

    /// <summary>Whether over a tenth of the lives outlast the evidence under this policy.</summary>
    public bool Extrapolated { get; init; }

    /// <summary>The thresholds that all lives together choose.</summary>
    public Policy Policy { get; init; } = Policy.Never;

    public IReadOnlyList<CostCurve> CostCurves { get; init; } = [];

    /// <summary>Held-out failures against H, in bands of H from low to high.</summary>
    public IReadOnlyList<CalibrationBand> Calibration { get; init; } = [];

    public PaperEstimate? PaperEstimate { get; init; }
}

internal enum DropKind
{
    /// <summary>It was behind a simpler model.</summary>
    Outraced,

    NotEstimable,
    Failed,
}

internal sealed record DroppedModel(string Model, DropKind Status, string Reason);

/// <summary>The smoothed cost rate as one threshold moves and the other stays as chosen.</summary>
/// <param name="Trigger"><c>wear</c> (on H), <c>risk</c> (on the hazard rate) or <c>age</c> (the age at replacement).</param>
/// <param name="Chosen">Null for never.</param>
internal sealed record CostCurve(string Trigger, double? Chosen, IReadOnlyList<CostPoint> Points);

internal readonly record struct CostPoint(double Threshold, double CostRate);

/// <param name="UpToHazard">The band's upper end.</param>
internal readonly record struct CalibrationBand(double UpToHazard, double Expected, double Observed);

/// <param name="End">How the life really ended: <c>running</c>, <c>failed</c>, <c>found-failed</c>, <c>planned</c> or <c>removed</c>.</param>
/// <param name="Ages">From entry to end, thinned.</param>
/// <param name="DueAge">When the policy would have alerted, if it would.</param>
internal sealed record VitalSignPath(string Asset, string? Position, string End, double[] Ages, double[] CumulativeHazards, double? DueAge);
