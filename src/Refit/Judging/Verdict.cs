using Survival.Models;
using Survival.Refit.Costs;

namespace Survival.Refit.Judging;

/// <summary>How one model did on lives that had no say in its fit, its calibration or its thresholds.</summary>
/// <param name="Policy">What all lives together choose, for the model that is served.</param>
/// <param name="DueAges">When each life would have been due; infinite for never.</param>
internal sealed record Verdict(string Model, Replay Replay, double[] DueAges, Policy Policy, CostCurve[] Curves)
{
    /// <summary>Whether it may be champion: a model of telemetry must have shown that the signals mean something.</summary>
    public bool IsEligible { get; init; } = true;

    public double? Concordance { get; init; }

    public double? IntegratedBrier { get; init; }

    public CalibrationBand[] Calibration { get; init; } = [];

    public PaperEstimate? PaperEstimate { get; init; }

    /// <summary>Null for <c>age</c>.</summary>
    public TelemetryFindings? Findings { get; init; }
}

/// <summary>What the held-out lives teach the served model.</summary>
/// <param name="Table">Null where the model's own curve is to be served.</param>
/// <param name="Paths">Calibrated.</param>
internal sealed record TelemetryFindings(
    ModelKind Kind, Models.Regression.RateCalibration Calibration, Models.Remaining.RemainingLifeTable? Table, Models.Training.LifePath[] Paths);
