using System.Text.Json;
using Survival.Core;
using Survival.Models.Features;
using Survival.Models.Regression;
using Survival.Models.Remaining;
using Survival.Models.Training;

namespace Survival.Models.Neural;

/// <summary>
/// The usage-specific survival model of Holmer et al. The networks give the whole remaining-life curve. The hazard rate is that curve's mean
/// hazard over a short look ahead, rescaled by a hazard fit to held-out lives so that total H equals the failures seen.
/// </summary>
/// <param name="Settings">What the search chose. Scoring does not need it.</param>
internal sealed record NeuralModel(Standardiser Inputs, UsageNetwork Network, NetworkSettings Settings, double LookAhead, RateCalibration Calibration)
    : IHazardModel
{
    public static ModelKind Kind { get; } = new("neural", Fit, data => data.Deserialize<NeuralModel>(Json.Options)!);

    object IHazardModel.Data => this;

    public double LogRate(ReadOnlySpan<float> features) => Calibration.LogRate(Score(CurveOf(Inputs, Network, features), LookAhead));

    public SurvivalCurve Curve(ReadOnlySpan<float> features) => RemainingLifeTable.CurveOf(CurveOf(Inputs, Network, features).Quantile);

    private static NeuralModel Fit(TrainingSet set, FitOptions options)
    {
        // Counts of events and of heavy periods are not interpolated: a fraction of one would foretell the next.
        bool IsTotal(int column) => set.Map.Features[column] is { Kind: FeatureKind.Usage, Measure: not "count" };
        var inputs = Standardiser.Of(set.Rows, set.Strongest.Take(Math.Clamp(set.Failures, 8, 64)).OrderByDescending(IsTotal));
        var foldOf = Folds.ByAsset(set.Lives, options.IsNamed ? 5 : 4, options.Seed);
        var lives = set.Lives.Select((life, index) => Track(life, foldOf[index], set.Map, inputs)).ToList();
        var plan = NeuralPlan.For(set, inputs.Columns.Count(IsTotal), options);
        var (network, settings) = NetworkSearch.Fit(lives, NeuralPlan.Candidates(plan, options), NeuralPlan.Epochs(options), options.Seed);

        var rows = FeatureRows.AtPeriods(set.Map, set.Lives, 20_000, options.Seed);
        var heldOut = Array.ConvertAll(network.Members, member => network with { Members = [member] });
        var ahead = set.Near.Horizon;
        double[] scores = [.. rows.Rows.Select((row, i) => Score(CurveOf(inputs, heldOut[foldOf[row.Life]], rows[i]), ahead))];
        return new NeuralModel(inputs, network, settings, ahead, RateCalibration.Fit(rows.Rows, scores));
    }

    private static double Score(EnergyCurve curve, double lookAhead) => Math.Log(Math.Max(lookAhead * curve.MeanHazard(lookAhead), 1e-15));

    private static EnergyCurve CurveOf(Standardiser inputs, UsageNetwork network, ReadOnlySpan<float> features)
    {
        Span<float> point = stackalloc float[inputs.Columns.Length];
        inputs.Apply(features, point);
        return network.Curve(point, features[FeatureMap.AgeColumn]);
    }

    private static UsageTrack Track(TrainingLife life, int fold, FeatureMap map, Standardiser inputs)
    {
        var (walk, features, width) = (new LifeWalk(map, life), new float[map.Width], inputs.Columns.Length);

        // A last row carries the totals on to the end. If they stood still after the last snapshot, that would give the failure away.
        double[] ages = [.. life.Ages, life.EndAge];
        var rows = new float[ages.Length * width];
        for (var row = 0; row < ages.Length; row++)
        {
            walk.Read(Math.Min(row, life.Ages.Length - 1), ages[row], features);
            inputs.Apply(features, rows.AsSpan(row * width));
        }

        var end = new Outcome(life.EndAge, life.Failed ? life.EndAge : double.PositiveInfinity, Weight: (float)life.Weight);
        return new UsageTrack(fold, ages, rows, end);
    }
}
