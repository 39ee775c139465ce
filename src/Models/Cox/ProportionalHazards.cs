using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Cox;

/// <summary>
/// log rate = baseline(age) + β·x, with covariates that change each period. The baseline is a natural cubic spline in log age, so it is
/// a Weibull hazard beyond the first and last failures.
/// </summary>
/// <param name="AgeShift">Added to the age, to stand for the middle of the coming period.</param>
/// <param name="Knots">Three log ages, or none for a plain Weibull baseline.</param>
/// <param name="Coefficients">The baseline's three, then β.</param>
internal sealed record ProportionalHazards(double AgeShift, double[] Knots, double[] Coefficients)
{
    private const int Baseline = 3;
    private const int InnerFolds = 3;

    // Tried in this order, each fit starting from the last, until the held-out likelihood falls.
    private static readonly double[] Ridges = [1000, 100, 20, 4, 0.8, 0.16];

    /// <summary>Fits with the ridge penalty that predicts held-out assets best.</summary>
    /// <param name="rows">Period rows of the set's lives.</param>
    /// <param name="covariates">Row after row, each of about unit spread.</param>
    public static ProportionalHazards Fit(TrainingSet set, Row[] rows, ReadOnlySpan<float> covariates, FitOptions options)
    {
        var (count, shift) = (covariates.Length / rows.Length, set.Map.UsualGain / 2);
        var knots = Sorted.Knots(Sorted.Of(rows.Where(row => row.FailsNext).Select(row => Math.Log(row.Age + shift))), 3, 0.05, 0.95);
        var shape = new ProportionalHazards(shift, knots.Length == 3 ? knots : [], []);
        var width = Baseline + count;
        var design = new double[rows.Length * width];
        for (var row = 0; row < rows.Length; row++)
        {
            (design[row * width], (design[(row * width) + 1], design[(row * width) + 2])) = (1, shape.AgeTerms(rows[row].Age));
            for (var i = 0; i < count; i++)
                design[(row * width) + Baseline + i] = covariates[(row * count) + i];
        }

        // An alert must come the lead time ahead, so each row answers for that much longer. Its weight is shared out accordingly.
        var lead = options.Component.LeadTime;
        var share = set.Map.UsualGain / (set.Map.UsualGain + lead);
        var regression = new PoissonRegression(
            design, width, [.. rows.Select(row => row.Failed && row.Remaining <= row.Exposure + lead ? share * row.Weight : 0)],
            [.. rows.Select(row => share * row.Weight * Math.Min(row.Remaining, row.Exposure + lead))]);
        var foldOf = Folds.ByAsset(set.Lives, InnerFolds, options.Seed);
        var fits = new double[foldOf.Max() + 1][];
        var (best, start, least) = (Ridges[0], default(double[]), double.MaxValue);
        foreach (var ridge in Ridges)
        {
            options.Cancel.ThrowIfCancellationRequested();
            var loss = 0.0;
            for (var fold = 0; fold < fits.Length; fold++)
            {
                fits[fold] = regression.Fit(Penalties(ridge), fits[fold], row => foldOf[rows[row].Life] != fold);
                loss += regression.Loss(fits[fold], Enumerable.Range(0, rows.Length).Where(row => foldOf[rows[row].Life] == fold));
            }

            if (!(loss < least))
                break;
            (best, start, least) = (ridge, fits[0], loss);
        }

        return shape with { Coefficients = regression.Fit(Penalties(best), start) };

        double[] Penalties(double ridge) => [0, 0.05, 0.5, .. Enumerable.Repeat(ridge, count)];
    }

    public double LogRate(double age, ReadOnlySpan<float> covariates)
    {
        var (line, bend) = AgeTerms(age);
        var logRate = Coefficients[0] + (Coefficients[1] * line) + (Coefficients[2] * bend);
        for (var i = 0; i < covariates.Length; i++)
            logRate += Coefficients[Baseline + i] * covariates[i];
        return logRate;
    }

    private (double Line, double Bend) AgeTerms(double age)
    {
        var x = Math.Log(age + AgeShift);
        if (Knots is not [var first, var middle, var last])
            return (x, 0);
        var share = (last - middle) / (last - first);
        return (x - middle, (Cube(x - middle) - (share * Cube(x - first)) - ((1 - share) * Cube(x - last))) / ((last - first) * (last - first)));

        static double Cube(double value) => value > 0 ? value * value * value : 0;
    }
}
