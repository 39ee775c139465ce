using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// Learns linear estimates of how near the end is, from age and the health indices' features. Each is fitted to the rows shortly before
/// failures, where it weighs level against trend more finely than a tree's steps can.
/// </summary>
internal static class NearnessLearning
{
    private const int Count = 1;
    private const int MostRows = 8_000;

    public static Feature Feature { get; } = new(null, FeatureKind.Condition, "nearness");

    public static float[][] Blank(int healthIndices) => healthIndices == 0 ? []
        : [.. Enumerable.Range(0, Count).Select(_ => new float[1 + (healthIndices * GaugeFold.Width)])];

    /// <summary>Ridge regression of −log(remaining life + τ/2), with the look ahead's own weights.</summary>
    public static void Fit(FeatureMap map, FeatureRows rows, LookAhead ahead, float[] weights)
    {
        var wide = new LookAhead(1.5 * ahead.Horizon);
        var offset = 0.5 * ahead.Horizon;
        var near = Enumerable.Range(0, rows.Count).Where(row => wide.Failures(rows.Rows[row]) > 0.02).ToList();
        near = [.. near.Where((_, i) => i % (1 + (near.Count / MostRows)) == 0)];
        var (means, x, total) = (new double[weights.Length], new double[weights.Length], near.Sum(WeightOf));
        var meanTarget = near.Sum(row => WeightOf(row) * TargetOf(row)) / total;
        foreach (var row in near)
        {
            for (var i = 0; i < x.Length; i++)
                means[i] += WeightOf(row) / total * rows[row][ColumnOf(i)];
        }

        var equations = new NormalEquations(x.Length);
        foreach (var row in near)
        {
            for (var i = 0; i < x.Length; i++)
                x[i] = rows[row][ColumnOf(i)] - means[i];
            equations.AddObservation(x, TargetOf(row) - meanTarget, WeightOf(row));
        }

        for (var i = 0; i < x.Length; i++)
            equations.AddRidge(i, 0.003 * equations.Diagonal(i));
        foreach (var (i, weight) in equations.Solve().Index())
            weights[i] = (float)Math.Clamp(weight, -1e9, 1e9);

        int ColumnOf(int i) => i == 0 ? FeatureMap.AgeColumn : map.FirstIndexColumn + i - 1;

        double WeightOf(int row) => rows.Rows[row].Weight * wide.Failures(rows.Rows[row]);

        double TargetOf(int row) => -Math.Log(rows.Rows[row].Remaining + offset);
    }
}
