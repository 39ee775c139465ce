using System.Text.Json.Serialization;
using Survival.Models.Lives;
using Survival.Models.Remaining;
using Survival.Models.Training;
using Survival.Statistics;

namespace Survival.Models.Age;

/// <summary>The model of age alone: the family that fits a population's lives best. Its figures are always finite.</summary>
internal sealed record AgeCurve(Family Family, double[] Parameters)
{
    public const int FewestFailures = 5;

    private const double Largest = 1e30;

    [JsonIgnore]
    public LifeDistribution Distribution { get; } = LifeDistribution.Create(Family, Parameters);

    /// <summary>The p-value of the likelihood-ratio test against a constant hazard.</summary>
    public double ConstantHazardP { get; init; } = 1;

    /// <param name="lives">Each with some exposure.</param>
    public static AgeCurve Fit(IEnumerable<TrainingLife> lives)
    {
        var fits = ParametricFit.FitAll(lives.Select(LifetimeOf));
        var constant = fits.First(fit => fit.Family == Family.Exponential);
        var best = ParametricFit.Best(fits) ?? throw new NotEstimableException($"No life distribution fits. {constant.Reason}");
        var test = new ChiSquareTest(Math.Max(0, 2 * (best.LogLikelihood - constant.LogLikelihood)), best.Parameters.Count - 1);
        return new AgeCurve(best.Family, [.. best.Distribution!.Parameters])
        {
            ConstantHazardP = best == constant
            ? 1 : constant.Converged ? test.P : 0
        };
    }

    public static Lifetime LifetimeOf(TrainingLife life) => life.Life is { End: LifeEnd.FoundFailed } found && found.LastWorkingAge < found.Age
        ? Lifetime.FailedBetween(Math.Max(found.LastWorkingAge, found.EntryAge), found.Age, found.EntryAge)
        : Lifetime.Of(life.FinalAge, life.FinallyFailed, life.EntryAge);

    public double CumulativeHazard(double age) => Finite(Distribution.CumulativeHazard(age));

    /// <summary>A falling hazard is infinite at age 0, so there it is the mean over the ages that take the first life in a hundred.</summary>
    public double HazardRate(double age) =>
        Distribution.Hazard(age) is var rate && (double.IsFinite(rate) || age > 0) ? Finite(rate) : Finite(0.01 / AgeAt(0.01));

    public double AgeAt(double cumulativeHazard) => Finite(Distribution.AgeAtCumulativeHazard(cumulativeHazard));

    public SurvivalCurve RemainingAt(double age)
    {
        var hazard = CumulativeHazard(age);
        return RemainingLifeTable.CurveOf(share => AgeAt(hazard - Math.Log(1 - share)) - age);
    }

    private static double Finite(double value) => value < Largest ? value : Largest;
}
