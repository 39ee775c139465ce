using System.Text.Json;
using Survival.Core;
using Survival.Models.Features;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.SupportVectors;

/// <summary>
/// The vital sign of Ahn et al.: a support-vector regression of a designed hazard on the age, the usage totals and the classifier's
/// probability. The designed hazard is not a rate, so a hazard fit to its held-out values rescales it until total H equals the failures seen.
/// </summary>
/// <param name="Totals">The age, then the totals.</param>
internal sealed record SvrModel(
    FailureClassifier Classifier, DesignedHazard Hazard, Standardiser Totals, KernelMachine Regression, RateCalibration Calibration)
    : IHazardModel
{
    private const int MostTotals = 3;
    private const double Cost = 0.3, Epsilon = 0.05, TrialTolerance = 0.003;
    private const float Gamma = 0.05f;

    public static ModelKind Kind { get; } = new("svr", Fit, data => data.Deserialize<SvrModel>(Json.Options)!) { PaperEstimate = PaperCost.Estimate };

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) => Calibration.LogRate(Score(Totals, Regression, features, Classifier.LogOdds(features)));

    private static IHazardModel Fit(TrainingSet set, FitOptions options)
    {
        var rows = new SearchRows(set, options);
        return new CostSearch(rows, (classifier, hazard) => Judge(rows, classifier, hazard)).Run(designsHazard: true);
    }

    private static Candidate Judge(SearchRows rows, ClassifierTrial classifier, DesignedHazard hazard)
    {
        var (set, landmarks, periods) = (rows.Set, rows.Landmarks, rows.Periods);
        var columns = set.Strongest.Where(column => set.Map.Features[column].Kind is FeatureKind.Usage or FeatureKind.HighDutyCount)
            .Select(column => FailureClassifier.Variant(set.Map, column, classifier.Settings)).Distinct().Take(MostTotals);
        var totals = Standardiser.Of(periods, columns.Prepend(FeatureMap.AgeColumn));
        var width = totals.Columns.Length + 2;
        var points = new float[landmarks.Length * width];
        for (var row = 0; row < landmarks.Length; row++)
            Place(totals, rows.LandmarkFeatures(row), classifier.LandmarkLogOdds[row], points.AsSpan(row * width, width));

        var basis = new RadialBasis(points, width, Gamma);
        var kernel = new KernelCache(basis);
        float[] targets = [.. landmarks.Select(row => (float)hazard.At(row.Age, row.Age + row.Remaining, row.Failed, set.LongestAge))];
        var machines = rows.FitFolds(costs => Smo.Regress(kernel, targets, costs, Epsilon, TrialTolerance), Cost);
        double[] scores = [.. periods.Rows.Select((row, i) => Score(totals, machines[rows.FoldOf(row)], periods[i], classifier.PeriodLogOdds[i]))];
        var calibration = RateCalibration.Fit(periods.Rows, scores);
        return new Candidate(rows.CostRateOf(Array.ConvertAll(scores, calibration.LogRate)), () => new SvrModel(
            classifier.Finish(), hazard, totals, Smo.Regress(new KernelCache(basis), targets, Array.ConvertAll(targets, _ => Cost), Epsilon),
            calibration));
    }

    /// <summary>The logarithm of the designed hazard. Values within ε of 0 are not told apart by the fit, so it levels off there.</summary>
    private static double Score(Standardiser totals, KernelMachine regression, ReadOnlySpan<float> features, double logOdds)
    {
        Span<float> point = stackalloc float[totals.Columns.Length + 2];
        Place(totals, features, logOdds, point);
        return Math.Asinh(regression.At(point) / Epsilon);
    }

    // The probability enters twice: as it is, and as log odds, which still tell lives apart once it is near 0 or 1.
    // Both are scaled to spread about as far as a standardised total.
    private static void Place(Standardiser totals, ReadOnlySpan<float> features, double logOdds, Span<float> point)
    {
        totals.Apply(features, point);
        point[^2] = (float)(2 / (1 + Math.Exp(-logOdds)));
        point[^1] = (float)(2 * Math.Asinh(logOdds / 4));
    }
}
