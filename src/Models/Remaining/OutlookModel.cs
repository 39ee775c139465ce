using Survival.Models.Age;
using Survival.Models.Boosted;
using Survival.Models.Training;

namespace Survival.Models.Remaining;

/// <summary>
/// Boosted trees for the mean of e^(−R/τ), where R is the remaining life and τ a long look ahead, from lives read at the same ages. It is given
/// as the constant hazard rate that would have that mean, and serves only remaining life.
/// </summary>
internal sealed record OutlookModel(Trees Trees, double Horizon) : IHazardModel
{
    private const double Margin = 0.003;

    private static int FeaturesOffered => (int)Knobs.Get("farfeatures", 40);

    object IHazardModel.Data => this;

    /// <param name="usualLife">The median life.</param>
    public static LookAhead LookAheadFor(double usualLife) => new(Knobs.Get("far", 0.5) * usualLife);

    /// <param name="isServed">One that is only measured can do with fewer runs.</param>
    public static OutlookModel Fit(TrainingSet set, LookAhead ahead, bool isServed, FitOptions options)
    {
        var landmarks = set.Landmarks(Math.Clamp(25 * set.Failures, (int)Knobs.Get("farrows", 6_000), 20_000));
        if (!Array.Exists(landmarks.Rows, row => row.Failed))
            landmarks = set.Rows;
        var rows = landmarks.Rows;
        if (Knobs.Get("dump", 0) > 0 && isServed)
            File.WriteAllLines("/tmp/models/f.csv", rows.Select((row, i) => $"{set.Lives[row.Life].Life.Asset.Split('-')[1]},{row.Remaining},{set.Map.NormalLevels?.Regimes.Length}," + string.Join(",", landmarks[i].ToArray())));

        // A censored life goes on as the population does from the age that it reached.
        var beyond = set.Lives.Select(life => life.FinallyFailed ? 1 : MeanNearness(set.Population, life.FinalAge, ahead.Horizon)).ToArray();
        var targets = Array.ConvertAll(rows, row => (float)(row.Weight * Math.Exp(-row.Remaining / ahead.Horizon) * beyond[row.Life]));
        var weights = Array.ConvertAll(rows, row => (float)row.Weight);
        var binned = new BinnedRows(landmarks, targets);
        var task = new BoostingTask(
            Loss.Squared, binned, targets, weights, Array.ConvertAll(rows, row => row.Life), Booster.Chances(set, binned, FeaturesOffered, feature => feature.Measure != "nearness" || Knobs.Get("farnear", 1) > 0),
            (float)Knobs.Get("unit", 0.5) * weights.Sum() / set.Lives.Count, Math.Clamp(10 * set.Failures, (int)Knobs.Get("farpulls", 2000), 6000));
        return new OutlookModel(Booster.Fit(task, set, isServed ? 5 : (int)Knobs.Get("farruns", 2), options), ahead.Horizon);
    }

    public double LogRate(ReadOnlySpan<float> features)
    {
        var nearness = Math.Clamp(Trees.Predict(features), Margin, 1 - Margin);
        return Math.Log(nearness / (1 - nearness) / Horizon);
    }

    private static double MeanNearness(AgeCurve population, double age, double horizon)
    {
        const int Steps = 8;
        var hazard = population.CumulativeHazard(age);
        return Enumerable.Range(0, Steps).Average(i => Math.Exp(-Math.Max(0, population.AgeAt(hazard - Math.Log((i + 0.5) / Steps)) - age) / horizon));
    }
}
