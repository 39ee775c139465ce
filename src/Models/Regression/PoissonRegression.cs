using System.Numerics.Tensors;

namespace Survival.Models.Regression;

/// <summary>
/// Fits log rate = x·β to failures y seen in exposure E, by Newton's method on Σ (E·e^(x·β) − y·x·β) + Σ penalty·β²/2. It is the likelihood of
/// a hazard that is constant over each row. A row's weight multiplies its y and E.
/// </summary>
/// <param name="design">Row after row. The first column must be 1.</param>
internal sealed class PoissonRegression(double[] design, int width, double[] failures, double[] exposures)
{
    private const int MostSteps = 40;
    private const double Tolerance = 1e-3;

    /// <param name="use">Which rows to learn from; all by default.</param>
    public double[] Fit(double[] penalties, double[]? start = null, Func<int, bool>? use = null)
    {
        int[] rows = [.. Enumerable.Range(0, failures.Length).Where(use ?? (_ => true))];
        var total = Math.Max(rows.Sum(row => failures[row]), 1e-9);
        var coefficients = start ?? [Math.Log(total / rows.Sum(row => exposures[row])), .. new double[width - 1]];
        var loss = Loss(coefficients, rows) + Penalty(coefficients, penalties);
        for (var step = 0; step < MostSteps; step++)
        {
            // Rows of next to no risk add nothing to the curvature, and leaving them out saves most of the work.
            var direction = NewtonStep(coefficients, penalties, rows, negligible: 1e-3 * total / rows.Length);
            var before = loss;
            for (var length = 1.0; length > 1e-4 && loss >= before; length /= 2)
            {
                var trial = coefficients.Select((value, i) => value + (length * direction[i])).ToArray();
                if (Loss(trial, rows) + Penalty(trial, penalties) is var trialLoss && trialLoss < loss)
                    (coefficients, loss) = (trial, trialLoss);
            }

            if (!(before - loss > Tolerance))
                break;
        }

        return coefficients;
    }

    public double Loss(double[] coefficients, IEnumerable<int> rows)
    {
        var loss = 0.0;
        foreach (var row in rows)
        {
            var logRate = LogRate(coefficients, row);
            loss += (exposures[row] * Math.Exp(logRate)) - (failures[row] * logRate);
        }

        return loss;
    }

    private double LogRate(double[] coefficients, int row) => TensorPrimitives.Dot(design.AsSpan(row * width, width), coefficients);

    private static double Penalty(double[] coefficients, double[] penalties) =>
        coefficients.Select((value, i) => penalties[i] * value * value / 2).Sum();

    private double[] NewtonStep(double[] coefficients, double[] penalties, int[] rows, double negligible)
    {
        var equations = new NormalEquations(width);
        foreach (var row in rows)
        {
            var x = design.AsSpan(row * width, width);
            var expected = exposures[row] * Math.Exp(LogRate(coefficients, row));
            TensorPrimitives.MultiplyAdd(x, failures[row] - expected, equations.Right, equations.Right);
            if (expected > negligible)
                equations.AddSquare(x, expected);
        }

        for (var i = 0; i < width; i++)
        {
            equations.AddRidge(i, penalties[i]);
            equations.Right[i] -= penalties[i] * coefficients[i];
        }

        return equations.Solve();
    }
}
