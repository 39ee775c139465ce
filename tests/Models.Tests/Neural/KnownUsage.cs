using Survival.Models.Neural;

namespace Survival.Models.Tests.Neural;

/// <summary>
/// The simulated example of Holmer et al.: usage u ~ U(1, 5), S(t) = exp(−(ut)²), censoring U(0, 3), and x(t) = ut as the one feature.
/// The benchmarks compile this file too.
/// </summary>
internal static class KnownUsage
{
    // The mean and standard deviation of x over the samples.
    private const double Mean = 0.6, Spread = 0.35;

    public static readonly NetworkSettings Settings = new(LearningRate: 0.02, Width: 32, Dropout: 0);

    public static TrainingPlan Plan(int gridPoints) => new(new NetworkAxes(0.1, 1, Horizon: 3), gridPoints, Totals: 1);

    /// <param name="snapshotAges">Where each life reports, besides its start and its end.</param>
    public static UsageTrack[] Lives(int count, Random random, double[]? snapshotAges = null, int folds = 4) =>
    [
        .. Enumerable.Range(0, count).Select(index =>
        {
            var usage = 1 + (4 * random.NextDouble());
            var (failure, censoring) = (Math.Sqrt(-Math.Log(1 - random.NextDouble())) / usage, 3 * random.NextDouble());
            var end = Math.Min(failure, censoring);
            double[] ages = [0, .. (snapshotAges ?? []).Where(age => age < end), end];
            var outcome = new Outcome(end, failure <= censoring ? end : double.PositiveInfinity);
            return new UsageTrack(index % folds, ages, [.. ages.Select(age => Standardised(usage * age))], outcome);
        }),
    ];

    /// <summary>One network, validated on the first fold.</summary>
    public static UsageNetwork Train(UsageTrack[] lives, TrainingPlan plan, int seed, int epochs, NetworkSettings? settings = null) =>
        new([new NetworkTraining(lives, 0, plan, settings ?? Settings, seed).RunTo(epochs).Best], plan.Axes);

    /// <summary>
    /// The mean absolute error in remaining-life survival over 500 fresh lives, at each of ten ages that they reach. It is taken at the
    /// true curve's 5th, 15th … 95th percentiles, so that the long stretch where both curves are 0 earns no credit.
    /// </summary>
    public static double MeanAbsoluteError(UsageNetwork network) => (
        from life in Lives(500, new Random(987_654))
        from age in new AgeGrid(0.1, 1, 10).Fixed()
        where life.Covers(age)
        let x = (life.Rows[^1] - life.Rows[0]) * Spread / life.Ages[^1] * age
        let curve = network.Curve([Standardised(x)], age)
        from survival in Enumerable.Range(0, 10).Select(k => 0.05 + (0.1 * k))
        select Math.Abs(curve.Survival((Math.Sqrt((x * x) - Math.Log(survival)) * age / x) - age) - survival)).Average();

    private static float Standardised(double x) => (float)((x - Mean) / Spread);
}
