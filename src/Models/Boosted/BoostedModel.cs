using System.Text.Json;
using Survival.Core;
using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>Boosted trees for the mean hazard over a short look ahead. Calibration then turns that into the rate now.</summary>
internal sealed record BoostedModel(Trees Trees) : IHazardModel
{
    private const int Runs = 3;
    private const int FeaturesOffered = 40;

    public static ModelKind Kind { get; } = new("boosted", Fit, data => data.Deserialize<BoostedModel>(Json.Options)!);

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) => Trees.Predict(features);

    private static BoostedModel Fit(TrainingSet set, FitOptions options)
    {
        var rows = set.Rows.Rows;
        var failures = Array.ConvertAll(rows, row => (float)(row.Weight * set.Near.Failures(row)));
        var binned = new BinnedRows(set.Rows, failures);
        var chances = Booster.Chances(set, binned, FeaturesOffered);
        var task = new BoostingTask(
            Loss.Poisson, binned, failures, Array.ConvertAll(rows, row => (float)(row.Weight * set.Near.Exposure(row))),
                Array.ConvertAll(rows, row => row.Life),
            chances, Math.Max(failures.Sum(), 1e-9f) / set.Failures, Math.Clamp(20 * set.Failures, 1500, 8000));
        return new BoostedModel(Booster.Fit(task, set, Runs, options));
    }
}
