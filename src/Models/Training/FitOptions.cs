using Survival.Contracts;

namespace Survival.Models.Training;

/// <param name="CostRateOf">
/// The cost rate of the best policy on some held-out paths, with F smoothed. A model's settings can be searched by it.
/// </param>
internal sealed record FitOptions(ComponentSettings Component, Func<IReadOnlyList<LifePath>, double> CostRateOf, int Seed = 1)
{
    /// <summary>Whether the user named this model. Otherwise it is one of six in a race, and must keep its search short.</summary>
    public bool IsNamed { get; init; }

    public CancellationToken Cancel { get; init; }
}
