using Survival.Contracts;
using Survival.Models.Features;

namespace Survival.Models.Explanations;

/// <summary>Finds what raises a life's hazard rate: each signal in turn gets a typical life's values, and the model is asked again.</summary>
internal static class Reasons
{
    private const int Most = 3;
    private const double LeastEffect = 1.05;
    private const double GreatestEffect = 1e6;

    public static IReadOnlyList<Reason> Of(float[] features, FeatureMap map, IHazardModel model, TypicalLife typicalLife, ReasonText text)
    {
        var typical = typicalLife.At(features[FeatureMap.AgeColumn], map);
        var logRate = model.BoundedLogRate(features);
        var changed = new float[features.Length];
        return
        [
            .. Enumerable.Range(0, features.Length).Where(column => map.Features[column].Signal is not null).GroupBy(column => map.Features[column].Signal!)
                .Select(signal => (Signal: signal.Key, LogEffect: logRate - LogRateWithTypical(signal)))
                .Where(reason => reason.LogEffect >= Math.Log(LeastEffect)).OrderByDescending(reason => reason.LogEffect).Take(Most)
                .Select(reason => new Reason(
                    reason.Signal, text.Of(reason.Signal, features, typical, typicalLife.Spreads), Math.Min(GreatestEffect, Math.Exp(reason.LogEffect)))),
        ];

        double LogRateWithTypical(IEnumerable<int> columns)
        {
            features.CopyTo(changed, 0);
            foreach (var column in columns)
                changed[column] = typical[column];
            map.Blend(changed);
            return model.BoundedLogRate(changed);
        }
    }
}
