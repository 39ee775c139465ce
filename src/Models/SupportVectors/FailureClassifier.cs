using Survival.Models.Features;
using Survival.Models.Training;

namespace Survival.Models.SupportVectors;

/// <summary>The chance of failure within M clock units, from duty, events and condition. It sees neither the age nor any total.</summary>
internal sealed record FailureClassifier(ClassifierSettings Settings, Standardiser Inputs, KernelMachine Machine, PlattScale Scale)
{
    public double LogOdds(ReadOnlySpan<float> features) => Scale.LogOdds(Decision(Inputs, Machine, features));

    public static double Decision(Standardiser inputs, KernelMachine machine, ReadOnlySpan<float> features)
    {
        Span<float> point = stackalloc float[inputs.Columns.Length];
        inputs.Apply(features, point);
        return machine.At(point);
    }

    /// <summary>The strongest features that are not totals, with each duty at the settings' smoothing length and high rate.</summary>
    public static int[] Columns(TrainingSet set, ClassifierSettings settings) =>
    [
        .. set.Strongest.Where(column => set.Map.Features[column].Kind is not (FeatureKind.Usage or FeatureKind.HighDutyCount))
            .Select(column => Variant(set.Map, column, settings)).Distinct().Take(settings.Features),
    ];

    /// <summary>The column that measures what this one does, at the settings' smoothing length or high rate.</summary>
    public static int Variant(FeatureMap map, int column, ClassifierSettings settings)
    {
        var feature = map.Features[column];
        if (feature.Kind is not (FeatureKind.Duty or FeatureKind.HighDutyShare or FeatureKind.HighDutyCount))
            return column;
        var variant = feature.Kind == FeatureKind.Duty ? settings.Smoothing : settings.HighRate;
        return Enumerable.Range(0, map.Width).FirstOrDefault(
            other => (map.Features[other].Signal, map.Features[other].Kind, map.Features[other].Variant) == (feature.Signal, feature.Kind, variant),
            column);
    }
}
