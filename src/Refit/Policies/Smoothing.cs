using MathNet.Numerics.Statistics;
using Survival.Models.Regression;

namespace Survival.Refit.Policies;

/// <summary>
/// The cheapest threshold on the training lives sits just under the worst failure seen, and the next one gets through. So in a search each
/// failure counts with a logistic weight in how far the threshold is above the highest value that would still have caught it in time.
/// </summary>
internal readonly record struct Smoothing(double Bandwidth)
{
    /// <summary>Silverman's rule: 0.9 · min(sd, IQR/1.34) · n^(−1/5).</summary>
    /// <param name="logValues">Each failure's highest value in time, as a logarithm.</param>
    public static Smoothing Of(IEnumerable<double> logValues)
    {
        var ascending = Sorted.Of(logValues.Where(double.IsFinite));
        if (ascending.Length < 2)
            return new Smoothing(0.1);
        var (deviation, range) =
            (ArrayStatistics.StandardDeviation(ascending), (Sorted.Quantile(ascending, 0.75) - Sorted.Quantile(ascending, 0.25)) / 1.34);
        return new Smoothing(Math.Max(1e-3, 0.9 * (range > 0 ? Math.Min(deviation, range) : deviation) * Math.Pow(ascending.Length, -0.2)));
    }

    public double Missed(double logThreshold, double logValue) =>
        double.IsFinite(logThreshold - logValue) ? 1 / (1 + Math.Exp((logValue - logThreshold) / Bandwidth)) : 1;
}
