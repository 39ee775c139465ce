using Survival.Models.Age;
using Survival.Models.Training;

namespace Survival.Models.Regression;

/// <summary>
/// Turns a score into a log hazard rate along a broken line that always rises, so that scores keep their order. Fitted to held-out scores,
/// it makes the total H equal the failures seen.
/// </summary>
/// <param name="Coefficients">The level, the slope, and the change of slope at each knot.</param>
internal sealed record RateCalibration(double[] Knots, double[] Coefficients)
{
    private const double LeastSlope = 0.05;
    private const double Stiffness = 4;

    /// <param name="scores">One for each row, roughly on the scale of a log rate.</param>
    public static RateCalibration Fit(IReadOnlyList<Row> rows, IReadOnlyList<double> scores)
    {
        var atFailures = Sorted.Of(Enumerable.Range(0, rows.Count).Where(row => rows[row].FailsNext).Select(row => scores[row]));
        for (var knots = Math.Min(atFailures.Length / 40, 4); knots >= 0; knots--)
        {
            var line = Fit(rows, scores, Sorted.Knots(atFailures, knots, 1.0 / (knots + 1), knots / (knots + 1.0)));
            if (Enumerable.Range(1, line.Knots.Length + 1).All(pieces => line.Coefficients.Skip(1).Take(pieces).Sum() >= LeastSlope))
                return line;
        }

        var exposure = rows.Select((row, i) => row.Weight * row.Exposure * Math.Exp(LeastSlope * scores[i])).Sum();
        return new RateCalibration([], [Math.Log(Math.Max(0.5, rows.Sum(row => row.FailsNext ? row.Weight : 0)) / exposure), LeastSlope]);
    }

    public double LogRate(double score)
    {
        var logRate = Coefficients[0] + (Coefficients[1] * score);
        for (var i = 0; i < Knots.Length; i++)
            logRate += Coefficients[2 + i] * Math.Max(0, score - Knots[i]);
        return logRate;
    }

    /// <summary>The same path as a <see cref="CalibratedModel"/> would give.</summary>
    public LifePath Apply(LifePath path, AgeCurve population) =>
        new(path.Life, Array.ConvertAll(path.LogRates, score => CalibratedModel.Bounded(LogRate(score))), population);

    private static RateCalibration Fit(IReadOnlyList<Row> rows, IReadOnlyList<double> scores, double[] knots)
    {
        var width = 2 + knots.Length;
        var design = new double[rows.Count * width];
        for (var row = 0; row < rows.Count; row++)
        {
            (design[row * width], design[(row * width) + 1]) = (1, scores[row]);
            for (var i = 0; i < knots.Length; i++)
                design[(row * width) + 2 + i] = Math.Max(0, scores[row] - knots[i]);
        }

        var regression = new PoissonRegression(
            design, width, [.. rows.Select(row => row.FailsNext ? row.Weight : 0)], [.. rows.Select(row => row.Weight * row.Exposure)]);
        return new RateCalibration(knots, regression.Fit([0, 0.2, .. knots.Select(_ => Stiffness)]));
    }
}
