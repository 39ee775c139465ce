using Survival.Models.Age;
using Survival.Models.Boosted;
using Survival.Models.Features;
using Survival.Models.Features.Learning;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Remaining;

/// <summary>
/// Estimates the mean of e^(−R/τ), where R is the remaining life and τ a long look ahead, from lives read at the same ages. A smooth fit to
/// age and the directions of wear comes first, and trees on all features add what it misses. The result is given as the constant hazard rate
/// that would have that mean, and serves only remaining life.
/// </summary>
internal sealed record OutlookModel(KernelRidge Smooth, Trees Trees, double Horizon) : IHazardModel
{
    private const double Margin = 0.003;
    private const int FeaturesOffered = 40;

    private static readonly int[] SmoothFeatures =
        [GaugeFold.Recent, GaugeFold.Slow, GaugeFold.LifeMean, GaugeFold.AboveMean, GaugeFold.AboveMean + 1, GaugeFold.AboveMean + 2];

    object IHazardModel.Data => this;

    /// <param name="usualLife">The median life.</param>
    public static LookAhead LookAheadFor(double usualLife) => new(0.28 * usualLife);

    /// <param name="isServed">One that is only measured can do with fewer runs.</param>
    public static OutlookModel Fit(TrainingSet set, LookAhead ahead, bool isServed, FitOptions options)
    {
        var landmarks = set.Landmarks(Math.Clamp(20 * set.Failures, 3_000, 16_000));
        if (!Array.Exists(landmarks.Rows, row => row.Failed))
            landmarks = set.Rows;
        var rows = landmarks.Rows;

        // A censored life goes on as the population does from the age that it reached.
        var beyond = set.Lives.Select(life => life.FinallyFailed ? 1 : MeanNearness(set.Population, life.FinalAge, ahead.Horizon)).ToArray();
        var targets = Array.ConvertAll(rows, row => Math.Exp(-row.Remaining / ahead.Horizon) * beyond[row.Life]);
        var directions = Enumerable.Range(0, set.Map.HealthIndices.Length).Skip(HealthIndexLearning.FirstDirection)
            .SelectMany(index => SmoothFeatures.Select(feature => set.Map.FirstIndexColumn + (index * GaugeFold.Width) + feature));
        var smooth = KernelRidge.Fit(set, landmarks, directions.Prepend(FeatureMap.AgeColumn), targets, options.Seed);

        var weights = Array.ConvertAll(rows, row => (float)row.Weight);
        var binned = new BinnedRows(landmarks, Array.ConvertAll(targets, target => (float)target));
        var task = new BoostingTask(
            Loss.Squared, binned, [.. weights.Select((weight, row) => (float)(weight * (targets[row] - smooth.Predict(landmarks[row]))))], weights,
            Array.ConvertAll(rows, row => row.Life), Booster.Chances(set, binned, FeaturesOffered),
            weights.Sum() / set.Lives.Count / 2, Math.Clamp(10 * set.Failures, 2_000, 6_000));
        return new OutlookModel(smooth, Booster.Fit(task, set, isServed ? 5 : 2, options), ahead.Horizon);
    }

    public double LogRate(ReadOnlySpan<float> features)
    {
        var nearness = Math.Clamp(Smooth.Predict(features) + Trees.Predict(features), Margin, 1 - (10 * Margin));
        return Math.Log(nearness / (1 - nearness) / Horizon);
    }

    private static double MeanNearness(AgeCurve population, double age, double horizon)
    {
        const int Steps = 8;
        var hazard = population.CumulativeHazard(age);
        return Enumerable.Range(0, Steps)
            .Average(i => Math.Exp(-Math.Max(0, population.AgeAt(hazard - Math.Log((i + 0.5) / Steps)) - age) / horizon));
    }
}
