using System.Text.Json;
using Survival.Core;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>Boosted trees score how near a failure is, and a hazard fit to their held-out scores turns that into a rate.</summary>
internal sealed record BoostedModel(Trees Trees, RateCalibration Calibration) : IHazardModel
{
    private static readonly int InnerFolds = (int)Knobs.Get("inner", 4);

    public static ModelKind Kind { get; } = new("boosted", Fit, data => data.Deserialize<BoostedModel>(Json.Options)!);

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) => Calibration.LogRate(Trees.Predict(features));

    private static BoostedModel Fit(TrainingSet set, FitOptions options)
    {
        var (trees, scores) = Booster.Fit(set, set.Rows, set.Near, InnerFolds, InnerFolds, options.Seed, options.Cancel);
        return new BoostedModel(trees, RateCalibration.Fit(set.Rows.Rows, scores));
    }
}
