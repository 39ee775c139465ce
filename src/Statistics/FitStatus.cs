namespace Survival.Statistics;

/// <summary>How a fit ended. Data that defeat a fit give a status and a reason, never an exception.</summary>
public enum FitStatus
{
    /// <summary>The likelihood has a maximum, and it was found.</summary>
    Converged,

    /// <summary>The search ran away, or stopped at a point that is no maximum.</summary>
    NotConverged,

    /// <summary>The data cannot tell the parameters, as when nothing failed.</summary>
    NotEstimable,
}
