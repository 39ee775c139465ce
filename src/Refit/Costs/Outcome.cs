namespace Survival.Refit.Costs;

/// <summary>How a life would have ended under a policy.</summary>
/// <param name="Bin">The estimator's bin of <paramref name="Age"/>.</param>
/// <param name="Failure">1 for a failure and 0 for a planned replacement; between them where F is smoothed.</param>
internal readonly record struct Outcome(OutcomeKind Kind, double Age, int Bin, double Failure);

internal enum OutcomeKind
{
    Ended,
    Censored,

    /// <summary>The policy would have replaced it before it came into view.</summary>
    Unseen,
}

/// <summary>A policy's outcome for each of an estimator's lives.</summary>
/// <param name="ByAgeAlone">Whether the policy gets no warning of a failure.</param>
/// <param name="LastAge">The age at which it replaces whatever is left; infinite for never.</param>
internal sealed record Replay(Outcome[] Outcomes, bool ByAgeAlone, double LastAge);

/// <summary>cost rate = (Cf·F + Cp·(1 − F)) / X.</summary>
/// <param name="FailureShare">F.</param>
/// <param name="MeanRuntime">X.</param>
/// <param name="TailShare">The share of lives that outlast the evidence.</param>
internal readonly record struct CostEstimate(double CostRate, double FailureShare, double MeanRuntime, double TailShare);
