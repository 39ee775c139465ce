using System.Text.Json;
using Survival.Core;

namespace Survival.Models.Boosted;

/// <summary>Boosted trees for the mean hazard over a short look ahead. Calibration then turns that into the rate now.</summary>
internal sealed record BoostedModel(Trees Trees) : IHazardModel
{
    private static int InnerFolds => (int)Knobs.Get("inner", 5);
    private static int Runs => (int)Knobs.Get("runs", 3);

    public static ModelKind Kind { get; } = new(
        "boosted",
        (set, options) => new BoostedModel(Booster.Fit(set, set.Rows, set.Near, InnerFolds, Runs, options.Seed, options.Cancel)),
        data => data.Deserialize<BoostedModel>(Json.Options)!);

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) => Trees.Predict(features);
}
