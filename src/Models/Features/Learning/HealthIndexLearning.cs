using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// Learns the blends of gauges that best follow the nearness of failure, by ridge regression. Wear shows faintly in many gauges at once, and
/// their blend shows it with far less noise.
/// </summary>
internal static class HealthIndexLearning
{
    private const int FewestGauges = 2;
    private const int MostRows = 30_000;

    // Which of a gauge's features each index is fitted on, and whether to the near or the far look ahead.
    private static (int Feature, bool IsNear)[] Indices =>
        [((int)Knobs.Get("i1", 2), true), ((int)Knobs.Get("i2", GaugeFold.RecentDrift), false), ((int)Knobs.Get("i3", GaugeFold.Recent), false)];

    public static float[][] Blank(int gauges) => gauges < FewestGauges ? [] : [.. Indices.Select(_ => new float[gauges])];

    /// <summary>Fills in the map's weights and the rows' columns.</summary>
    public static void Learn(FeatureMap map, FeatureRows rows, IReadOnlySet<string> matters, LookAhead near, LookAhead far)
    {
        int[] gauges = [.. Enumerable.Range(0, map.HealthIndices.FirstOrDefault()?.Length ?? 0).Where(gauge => matters.Contains(map.Inputs[gauge].Channel.Signal))];
        if (gauges.Length < FewestGauges)
            return;
        for (var index = 0; index < map.HealthIndices.Length; index++)
            Fit(map, rows, gauges, Indices[index].Feature, Indices[index].IsNear ? near : far, map.HealthIndices[index]);
        for (var row = 0; row < rows.Count; row++)
            map.Blend(rows[row]);
        if (Knobs.Get("nonear", 0) > 0)
            return;
        NearnessLearning.Fit(map, rows, near, map.Nearness[0]);
        NearnessLearning.Fit(map, rows, far, map.Nearness[1]);
        for (var row = 0; row < rows.Count; row++)
            map.Blend(rows[row]);
    }

    private static void Fit(FeatureMap map, FeatureRows rows, int[] gauges, int feature, LookAhead ahead, float[] weights)
    {
        var (equations, x) = (new NormalEquations(gauges.Length + 1), new double[gauges.Length + 1]);
        x[^1] = 1;
        for (var row = 0; row < rows.Count; row += 1 + (rows.Count / MostRows))
        {
            // Shortly before a life is censored, nobody knows how near its failure is.
            var outcome = rows.Rows[row];
            for (var gauge = 0; gauge < gauges.Length; gauge++)
                x[gauge] = rows[row][map.Columns[gauges[gauge]] + feature];
            equations.AddObservation(x, ahead.Failures(outcome), outcome.Weight * (outcome.Failed ? 1 : ahead.Exposure(outcome) / ahead.Horizon));
        }

        for (var gauge = 0; gauge < gauges.Length; gauge++)
            equations.AddRidge(gauge, Knobs.Get("iridge", 0.01) * equations.Diagonal(gauges.Length));
        var solution = equations.Solve()[..^1];
        var length = Math.Sqrt(solution.Sum(weight => weight * weight));
        for (var gauge = 0; gauge < gauges.Length; gauge++)
            weights[gauges[gauge]] = length > 0 ? (float)(solution[gauge] / length) : 0;
    }
}
