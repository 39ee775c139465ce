using System.Text.Json;
using Survival.Core;
using Survival.Models.Features;
using Survival.Models.Training;

namespace Survival.Models.Cox;

/// <summary>Time-varying proportional hazards on the strongest features.</summary>
internal sealed record CoxModel(Standardiser Covariates, ProportionalHazards Hazards) : IHazardModel
{
    private const int MostCovariates = 32;

    public static ModelKind Kind { get; } = new("cox", Fit, data => data.Deserialize<CoxModel>(Json.Options)!);

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features)
    {
        Span<float> covariates = stackalloc float[Covariates.Columns.Length];
        Covariates.Apply(features, covariates);
        return Hazards.LogRate(features[FeatureMap.AgeColumn], covariates);
    }

    private static CoxModel Fit(TrainingSet set, FitOptions options)
    {
        // The failures carry nearly all the information, and a few dozen other rows for each add the rest.
        var rows = FeatureRows.AtPeriods(set.Map, set.Lives, Math.Clamp(30 * set.Failures, 5_000, 20_000), options.Seed);
        var covariates = Standardiser.Of(rows, set.Strongest.Take(Math.Clamp(set.Failures / 3, 4, MostCovariates)));
        return new CoxModel(covariates, ProportionalHazards.Fit(set, rows.Rows, covariates.Apply(rows), options));
    }
}
