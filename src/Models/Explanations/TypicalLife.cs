using Survival.Models.Features;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Explanations;

/// <summary>The median of each feature among lives of like age, and each feature's standard deviation over all.</summary>
/// <param name="Ages">Ascending.</param>
/// <param name="Signals">Those that training related most firmly to failure.</param>
internal sealed record TypicalLife(double[] Ages, float[][] Features, float[] Spreads, string[] Signals)
{
    private const int Bands = 9;
    private const int Rows = 2_000;

    public static TypicalLife Of(TrainingSet set)
    {
        var landmarks = set.Landmarks(Rows) is { Count: > 0 } rows ? rows : set.Rows;
        var spreads = new float[landmarks.Width];
        var scaling = Standardiser.Of(landmarks, Enumerable.Range(0, landmarks.Width));
        for (var i = 0; i < scaling.Columns.Length; i++)
            spreads[scaling.Columns[i]] = scaling.Scales[i];

        var medians = Enumerable.Range(0, landmarks.Count).OrderBy(row => landmarks.Rows[row].Age).Chunk(1 + (landmarks.Count / Bands))
            .Select(band => Enumerable.Range(0, landmarks.Width)
            .Select(column => (float)Sorted.Quantile(Sorted.Of(band.Select(row => (double)landmarks[row][column])), 0.5)).ToArray())
            .DistinctBy(band => band[FeatureMap.AgeColumn]).ToArray();
        return new TypicalLife([.. medians.Select(band => (double)band[FeatureMap.AgeColumn])], medians,
            spreads, set.Leading);
    }

    public float[] At(double age, FeatureMap map)
    {
        var above = Math.Min(Sorted.CountBelow(Ages, age), Ages.Length - 1);
        var below = Math.Max(0, above - 1);
        var share = above == below ? 0 : (float)Math.Min(1, (age - Ages[below]) / (Ages[above] - Ages[below]));

        // Before the first band and after the last, totals go on in step with age.
        var growth = Math.Clamp(age, Ages[0], Ages[^1]) is > 0 and var nearest ? age / nearest : 1;
        return
        [
            .. map.Features.Select((feature, i) => Channel.Rounded(
                float.Lerp(Features[below][i], Features[above][i], share) * (feature.Kind is FeatureKind.Usage or FeatureKind.HighDutyCount
                    ? growth : 1))),
        ];
    }
}
