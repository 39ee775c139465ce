using Survival.Models.Features;

namespace Survival.Models.Training;

/// <summary>Ranks features by their correlation with the failures that age alone does not explain.</summary>
internal static class FeatureRanking
{
    // A signal's features are much alike, and would crowd out the other signals.
    private const int MostOfOneSignal = 5;

    public static int[] Of(TrainingSet set)
    {
        var rows = set.Rows;
        var scaling = Standardiser.Of(rows, Enumerable.Range(0, rows.Width).Where(column => column != FeatureMap.AgeColumn));
        var expected = Array.ConvertAll(rows.Rows, row => row.Weight * set.Near.Exposure(row) * set.Population.HazardRate(row.Age + set.Near.Horizon));
        var observed = Array.ConvertAll(rows.Rows, row => row.Weight * set.Near.Failures(row));
        var level = observed.Sum() / Math.Max(expected.Sum(), 1e-300);

        var (scores, values) = (new double[scaling.Columns.Length], new float[scaling.Columns.Length]);
        for (var row = 0; row < rows.Count; row++)
        {
            scaling.Apply(rows[row], values);
            var residual = observed[row] - (level * expected[row]);
            for (var i = 0; i < values.Length; i++)
                scores[i] += residual * values[i];
        }

        return
        [
            .. scaling.Columns.Select((column, i) => (Column: column, Score: Math.Abs(scores[i]))).OrderByDescending(pair => pair.Score)
                .GroupBy(pair => set.Map.Features[pair.Column].Signal)
                .SelectMany(group => group.Take(group.Key is null ? 4 * MostOfOneSignal : MostOfOneSignal))
                .OrderByDescending(pair => pair.Score).Select(pair => pair.Column),
        ];
    }
}
