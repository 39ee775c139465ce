using System.Text.Json;
using Survival.Core;
using Survival.Models.Cox;
using Survival.Models.Features;
using Survival.Models.Training;

namespace Survival.Models.SupportVectors;

/// <summary>
/// Proportional hazards whose only covariate is the classifier's probability. It enters as log odds, which do not level off near 1.
/// </summary>
/// <param name="Centre">The log odds at which the covariate is 0.</param>
internal sealed record SvcCoxModel(FailureClassifier Classifier, double Centre, ProportionalHazards Hazards) : IHazardModel
{
    public static ModelKind Kind { get; } =
        new("svc-cox", Fit, data => data.Deserialize<SvcCoxModel>(Json.Options)!) { PaperEstimate = PaperCost.Estimate };

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) =>
        Hazards.LogRate(features[FeatureMap.AgeColumn], [(float)(Classifier.LogOdds(features) - Centre)]);

    private static IHazardModel Fit(TrainingSet set, FitOptions options)
    {
        var rows = new SearchRows(set, options);
        return new CostSearch(rows, (classifier, _) =>
        {
            var centre = classifier.PeriodLogOdds.Average();
            float[] covariates = [.. classifier.PeriodLogOdds.Select(logOdds => (float)(logOdds - centre))];
            var hazards = ProportionalHazards.Fit(set, rows.Periods.Rows, covariates, options);
            var costRate = rows.CostRateOf([.. rows.Periods.Rows.Select((row, i) => hazards.LogRate(row.Age, covariates.AsSpan(i, 1)))]);
            return new Candidate(costRate, () => new SvcCoxModel(classifier.Finish(), centre, hazards));
        }).Run(designsHazard: false);
    }
}
