using MathNet.Numerics.LinearAlgebra;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// Wear shows faintly in many gauges at once, and their blend shows it with far less noise. The first index is the blend that best follows
/// the nearness of failure. The others are the directions in which the gauges move together, one for each way of wearing.
/// </summary>
internal static class HealthIndexLearning
{
    public const int FirstDirection = 1;

    private const int Directions = 3;
    private const int FewestGauges = 2;
    private const int MostRows = 20_000;
    private const double Ridge = 0.01;

    // A direction after the second is noise unless it has this many times the variance of the next, and is more than one gauge alone.
    private const double Distinct = 2;
    private const double OneGauge = 0.9;

    public static float[][] Blank(int gauges) =>
        gauges < FewestGauges ? [] : [.. Enumerable.Range(0, FirstDirection + Directions).Select(_ => new float[gauges])];

    /// <summary>Fills in the map's weights and the rows' columns.</summary>
    /// <param name="matters">Only these gauges are blended.</param>
    public static void Learn(FeatureMap map, FeatureRows rows, IReadOnlySet<string> matters, LookAhead near)
    {
        int[] gauges = [.. Enumerable.Range(0, map.HealthIndices.FirstOrDefault()?.Length ?? 0)
            .Where(gauge => matters.Contains(map.Inputs[gauge].Channel.Signal))];
        if (gauges.Length < FewestGauges)
            return;
        int[] sample = [.. Enumerable.Range(0, rows.Count).Where(row => row % (1 + (rows.Count / MostRows)) == 0)];
        var directions = PrincipalDirections(Columns(GaugeFold.Slow));
        foreach (var (index,
            weights) in directions.Prepend(TowardsFailure(Columns(GaugeFold.Fast), Array.ConvertAll(sample, row => rows.Rows[row]), near)).Index())
        {
            for (var gauge = 0; gauge < gauges.Length; gauge++)
                map.HealthIndices[index][gauges[gauge]] = (float)weights[gauge];
        }

        Blend();
        NearnessLearning.Fit(map, rows, near, map.Nearness[0]);
        Blend();

        double[][] Columns(int feature) =>
            Array.ConvertAll(sample, row => Array.ConvertAll(gauges, gauge => (double)rows[row][map.Columns[gauge] + feature]));

        void Blend()
        {
            for (var row = 0; row < rows.Count; row++)
                map.Blend(rows[row]);
        }
    }

    /// <summary>By ridge regression, as a unit vector.</summary>
    private static double[] TowardsFailure(double[][] levels, Row[] rows, LookAhead ahead)
    {
        var gauges = levels[0].Length;
        var equations = new NormalEquations(gauges + 1);

        // Shortly before a life is censored, nobody knows how near its failure is.
        foreach (var (row, level) in rows.Zip(levels))
            equations.AddObservation([.. level, 1], ahead.Failures(row), row.Weight * (row.Failed ? 1 : ahead.Exposure(row) / ahead.Horizon));
        for (var gauge = 0; gauge < gauges; gauge++)
            equations.AddRidge(gauge, Ridge * equations.Diagonal(gauges));
        var solution = equations.Solve()[..^1];
        var length = Math.Sqrt(solution.Sum(weight => weight * weight));
        return Array.ConvertAll(solution, weight => length > 0 ? weight / length : 0);
    }

    /// <summary>Of the correlations, so that one gauge with a heavy tail does not become a direction by itself.</summary>
    private static IEnumerable<double[]> PrincipalDirections(double[][] levels)
    {
        var gauges = levels[0].Length;
        var means = Enumerable.Range(0, gauges).Select(gauge => levels.Average(level => level[gauge])).ToArray();
        var scatter = new NormalEquations(gauges);
        foreach (var level in levels)
            scatter.AddSquare([.. level.Select((value, gauge) => value - means[gauge])], 1.0 / levels.Length);

        // Noise alone has a spread of about 1 in a period, and a gauge that averages out to less is not scaled up.
        var scales = Enumerable.Range(0, gauges).Select(gauge => 1 / Math.Sqrt(Math.Max(1, scatter.Diagonal(gauge)))).ToArray();
        var eigen = Matrix<double>.Build.Dense(gauges, gauges, (i, j) => scatter.At(i, j) * scales[i] * scales[j]).Evd(Symmetricity.Symmetric);
        return Enumerable.Range(0, Math.Min(Directions, gauges)).Select(rank => (Rank: rank, Column: gauges - 1 - rank))
            .TakeWhile(next => next.Rank < 2 || IsDistinct(next.Column))
            .Select(next => eigen.EigenVectors.Column(next.Column).Select((weight, gauge) => weight * scales[gauge]).ToArray());

        bool IsDistinct(int column) => column > 0 && eigen.EigenValues[column].Real > Distinct * eigen.EigenValues[column - 1].Real
            && eigen.EigenVectors.Column(column).AbsoluteMaximum() < OneGauge;
    }
}
