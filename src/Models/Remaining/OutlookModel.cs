using Survival.Models.Boosted;
using Survival.Models.Training;

namespace Survival.Models.Remaining;

/// <summary>Boosted trees for the mean hazard over a long look ahead, from lives read at the same ages. Its "rate" serves only remaining life.</summary>
internal sealed record OutlookModel(Trees Trees) : IHazardModel
{
    private static int InnerFolds => (int)Knobs.Get("farfolds", 5);

    object IHazardModel.Data => this;

    /// <param name="usualLife">The median life.</param>
    public static LookAhead LookAheadFor(double usualLife) => new(Knobs.Get("far", 0.5) * usualLife);

    /// <param name="isServed">One that is only measured can do with fewer runs.</param>
    public static OutlookModel Fit(TrainingSet set, LookAhead ahead, bool isServed, FitOptions options)
    {
        var rows = set.Landmarks(Math.Min(set.Rows.Count, Math.Clamp(40 * set.Failures, (int)Knobs.Get("farrows", 8_000), 30_000)));
        if (!Array.Exists(rows.Rows, row => row.Failed))
            rows = set.Rows;
        return new OutlookModel(Booster.Fit(set, rows, ahead, InnerFolds, isServed ? InnerFolds : (int)Knobs.Get("farruns", 2), options.Seed, options.Cancel));
    }

    public double LogRate(ReadOnlySpan<float> features) => Trees.Predict(features);
}
