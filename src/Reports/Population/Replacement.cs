using Survival.Contracts;
using Survival.Statistics;

namespace Survival.Reports.Population;

internal enum AgePolicy
{
    RunToFailure,
    ReplaceByAge,
}

/// <param name="ObservedCostRate">The same from the Kaplan-Meier curve, as far as that goes.</param>
internal sealed record CostPoint(double Age, double CostRate, double ObservedCostRate);

/// <summary>What replacing by age would cost, per unit of the clock.</summary>
/// <param name="Basis">The best fit's key, or <c>kaplanMeier</c> for a shape that the families follow badly.</param>
/// <param name="BestAge">Null where running to failure is best.</param>
internal sealed record Replacement(
    double PlannedCost, double FailureCost, string Basis, double? BestAge, double CostRate, double RunToFailureCostRate)
{
    public const string Observed = "kaplanMeier";
    private const int CurvePoints = 100;

    public AgePolicy Policy => BestAge is null ? AgePolicy.RunToFailure : AgePolicy.ReplaceByAge;

    /// <summary>The share of the cost of running to failure that the best policy saves.</summary>
    public double Saving => BestAge is null ? 0 : 1 - (CostRate / RunToFailureCostRate);

    /// <summary>Whether the best age lies past the longest age seen.</summary>
    public bool Extrapolated { get; init; }

    public double? MaxAge { get; init; }

    public double? MaxAgeCostRate { get; init; }

    public double? SavingOverMaxAge => 1 - (CostRate / MaxAgeCostRate);

    public IReadOnlyList<CostPoint> CostCurve { get; init; } = [];

    public static Replacement Of(GroupAnalysis group, ParametricFit best, Costs costs, double? maxAge)
    {
        var (planned, failure) = (costs.PlannedTotal, costs.FailureTotal);
        var fitted = AgeReplacement.Optimize(best.Distribution!, planned, failure);
        var observed = new ObservedCosts(group.Curve, planned, failure);
        var isObserved =
            group is { Shape: HazardShape.Bathtub or HazardShape.Oscillating, Curve.RestartAge: null } && group.Intervals * 10 <= group.Events;
        Func<double, double> rateAt = isObserved ? observed.RateAt : fitted.CostRateAt;
        var never = isObserved ? observed.RunToFailureRate : fitted.RunToFailureCostRate;

        // A family can win on AIC with a slight rise that is only noise, and would then have sound parts thrown away.
        var age = group.Shape is HazardShape.Constant or HazardShape.Decreasing ? null : isObserved ? observed.BestAge() : fitted.BestAge;
        var reach = Math.Min(best.Distribution!.Quantile(0.99), 1.5 * group.LongestAge);
        var end = Math.Max(isObserved ? group.LongestAge : reach, 1.2 * Math.Max(age ?? 0, maxAge ?? 0));
        return new Replacement(
            planned, failure, isObserved ? Observed : GroupAnalysis.KeyOf(best.Family), age, age is { } at ? rateAt(at) : never, never)
        {
            Extrapolated = age > group.LongestAge,
            MaxAge = maxAge,
            MaxAgeCostRate = maxAge is { } limit ? rateAt(limit) : null,
            CostCurve = [.. Enumerable.Range(1, CurvePoints).Select(point => end * point / CurvePoints)
                .Select(each => new CostPoint(
                    each, rateAt(each), each <= group.LongestAge && group.Curve.RestartAge is null ? observed.RateAt(each) : double.NaN))],
        };
    }
}
