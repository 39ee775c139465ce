using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Remaining;

/// <summary>A period's row with two held-out log rates: the outlook's and the hazard model's.</summary>
internal readonly record struct ScoredRow(Row Row, double Outlook, double LogRate);

/// <summary>
/// Gives a remaining-life curve to a model that has none. A censored regression on the outlook and the model's rate gives a central
/// estimate m. Kaplan-Meier curves of remaining life ÷ m, among held-out rows of like m, give the spread about it, whatever its shape.
/// </summary>
/// <param name="RateKnots">The regression is a broken line in the log rate, level beyond these.</param>
/// <param name="LogEstimates">Ascending values of log m.</param>
/// <param name="LogRatios">For each of those, log(remaining life ÷ m) at each of <see cref="Shares"/>.</param>
internal sealed record RemainingLifeTable(double Horizon, double[] RateKnots, double[] Coefficients, double[] LogEstimates, double[][] LogRatios)
{
    private static readonly double[] Shares = [0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];
    private static readonly double[] Survivals = Array.ConvertAll(Shares, share => 1 - share);

    /// <summary>The usual shares, for a curve whose percentiles are known exactly.</summary>
    public static SurvivalCurve CurveOf(Func<double, double> quantile) => new(Rising(Array.ConvertAll(Shares, share => quantile(share))), Survivals);

    public static RemainingLifeTable Fit(IReadOnlyList<ScoredRow> rows, LookAhead ahead)
    {
        var table = Regress(rows, ahead);
        var scaled = rows.Select(row => (row.Row, LogEstimate: table.LogEstimate(row.Outlook, row.LogRate)))
            .Select(row => (row.Row, row.LogEstimate, Ratio: row.Row.Remaining / Math.Exp(row.LogEstimate))).OrderBy(row => row.Ratio).ToArray();

        // Rows just before failures are few among all, and get knots of their own.
        var failures = rows.Count(row => row.Row.FailsNext);
        var count = Math.Clamp((int)Math.Sqrt(failures), 2, 12);
        var all = Sorted.Knots(Sorted.Of(scaled.Select(row => row.LogEstimate)), count, 0.06, 0.94);
        var last = Sorted.Knots(Sorted.Of(scaled.Where(row => row.Row.FailsNext).Select(row => row.LogEstimate)), 2, 0.25, 0.75);
        double[] knots = [.. last.Where(knot => knot < all[0] - 0.3), .. all];

        var usualRate = Math.Max(1, rows.Sum(row => row.Row.Failed ? row.Row.Weight : 0)) / rows.Sum(row => row.Row.Weight * row.Row.Remaining);
        var ratios = knots.Select((knot, i) => LogQuantiles(
            [.. scaled.Select(row => (row.Ratio, row.Row.Failed, Weight: row.Row.Weight * Hat(knots, i, row.LogEstimate)))
                .Where(row => row.Weight > 0)],
            usualRate * Math.Exp(knot)));
        return table with { LogEstimates = knots, LogRatios = [.. ratios] };
    }

    public SurvivalCurve Curve(double outlook, double logRate)
    {
        var estimate = LogEstimate(outlook, logRate);
        var times = new double[Shares.Length];
        for (var knot = 0; knot < LogEstimates.Length; knot++)
        {
            var weight = Hat(LogEstimates, knot, estimate);
            for (var i = 0; weight > 0 && i < times.Length; i++)
                times[i] += weight * LogRatios[knot][i];
        }

        return new SurvivalCurve(Rising(Array.ConvertAll(times, ratio => Math.Exp(estimate + ratio))), Survivals);
    }

    /// <summary>The remaining life that would give this mean hazard over the look ahead if it were certain: τ·log(1 + 1/(τ·rate)).</summary>
    private double LogEstimate(double outlook, double logRate)
    {
        var blended = Coefficients[0] + (Coefficients[1] * outlook);
        for (var i = 0; i < RateKnots.Length - 1; i++)
            blended += Coefficients[2 + i] * Ramp(RateKnots, i, logRate);
        return Math.Log(Horizon * Math.Log(1 + Math.Exp(-Math.Clamp(blended + Math.Log(Horizon), -30, 20))));
    }

    private static RemainingLifeTable Regress(IReadOnlyList<ScoredRow> rows, LookAhead ahead)
    {
        // A low rate says little of a distant end, so only the highest tenth have a say.
        var high = Sorted.Quantile(Sorted.Of(rows.Select(row => row.LogRate)), 0.9);
        var last = Sorted.Knots(Sorted.Of(rows.Where(row => row.Row.FailsNext).Select(row => row.LogRate)), 3, 0.1, 0.9);
        double[] knots = [high, .. last.Where(knot => knot > high)];
        var width = knots.Length + 1;
        var design = new double[rows.Count * width];
        for (var row = 0; row < rows.Count; row++)
        {
            (design[row * width], design[(row * width) + 1]) = (1, rows[row].Outlook);
            for (var i = 0; i < knots.Length - 1; i++)
                design[(row * width) + 2 + i] = Ramp(knots, i, rows[row].LogRate);
        }

        double[] failures = [.. rows.Select(row => row.Row.Weight * ahead.Failures(row.Row))];
        var regression = new PoissonRegression(design, width, failures, [.. rows.Select(row => row.Row.Weight * ahead.Exposure(row.Row))]);
        var oneFailure = failures.Sum() / Math.Max(1, rows.Count(row => row.Row.FailsNext));
        return new RemainingLifeTable(ahead.Horizon, knots, regression.Fit([0, 0.1 * oneFailure, .. knots.Skip(1).Select(_ => 0.05 * oneFailure)]),
            [], []);
    }

    /// <summary>Kaplan-Meier percentiles. Where too few rows are left to tell, the hazard goes on at its mean so far or the usual rate.</summary>
    private static double[] LogQuantiles((double Ratio, bool Failed, double Weight)[] ascending, double usualRate)
    {
        var quantiles = new double[Shares.Length];
        var total = ascending.Sum(row => row.Weight);
        var (atRisk, survival, reached, next) = (total, 1.0, 0.0, 0);
        foreach (var (ratio, failed, weight) in ascending)
        {
            if (atRisk < 0.02 * total)
                break;
            survival *= failed ? Math.Max(0, 1 - (weight / atRisk)) : 1;
            (atRisk, reached) = (atRisk - weight, ratio);
            while (next < Shares.Length && survival <= Survivals[next])
                quantiles[next++] = ratio;
        }

        var rate = Math.Max(usualRate, reached > 0 ? -Math.Log(survival) / reached : 0);
        for (; next < Shares.Length; next++)
            quantiles[next] = reached + (Math.Log(survival / Survivals[next]) / rate);
        return Array.ConvertAll(quantiles, quantile => Math.Log(Math.Max(quantile, 1e-12)));
    }

    private static double Ramp(double[] knots, int i, double x) => Math.Clamp((x - knots[i]) / (knots[i + 1] - knots[i]), 0, 1);

    /// <summary>1 at its own knot and 0 at the next ones. The hats sum to 1 everywhere.</summary>
    private static double Hat(double[] knots, int i, double x) =>
        (i > 0 ? Ramp(knots, i - 1, x) : 1) - (i < knots.Length - 1 ? Ramp(knots, i, x) : 0);

    private static double[] Rising(double[] times)
    {
        for (var i = 0; i < times.Length; i++)
            times[i] = Math.Clamp(times[i], i > 0 ? times[i - 1] * 1.001 : 1e-100, double.MaxValue);
        return times;
    }
}
