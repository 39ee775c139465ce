using Survival.Models.Neural;
using Survival.Models.Tests.Neural;

namespace Survival.Benchmarks.Learning;

/// <summary>The two experiments of Holmer et al., on their simulated example. Every variant is trained on the same fleets.</summary>
internal sealed class ResamplingBenchmark : Benchmark
{
    private const int Repeats = 12, Epochs = 100;

    // One fold is kept for validation: about the paper's 15%.
    private const int Folds = 7;

    public override string Name => "resampling";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        foreach (var points in new[] { 2, 3, 5, 10, 20 })
        {
            var plan = KnownUsage.Plan(points);
            var fixedGrid = Errors(random => KnownUsage.Lives(1000, random, folds: Folds), plan with { Resampling = Resampling.Fixed });
            var epochwise = Errors(random => KnownUsage.Lives(1000, random, folds: Folds), plan);
            yield return new Figure($"1,000 lives, a grid of {points} ages: error in survival", Pair("fixed", fixedGrid, "epochwise", epochwise));
        }

        var (seldom, often) = (new AgeGrid(0.1, 1, 4).Fixed(), new AgeGrid(0.1, 1, 40).Fixed());
        var (resampled, raw) = (KnownUsage.Plan(22), KnownUsage.Plan(22) with { Resampling = Resampling.None });
        yield return new Figure(
            "500 lives that report 40 times: error in survival", Mean(Errors(random => KnownUsage.Lives(500, random, often, Folds), raw)));
        yield return new Figure(
            "Those, and 500 more that report 4 times: error in survival",
                Pair("as recorded", Errors(Mixed, raw), "resampled", Errors(Mixed, resampled)));

        UsageTrack[] Mixed(Random random) => [.. KnownUsage.Lives(500, random, often, Folds), .. KnownUsage.Lives(500, random, seldom, Folds)];
    }

    private static double[] Errors(Func<Random, UsageTrack[]> fleet, TrainingPlan plan) =>
        [.. ParallelEnumerable.Range(1, Repeats).AsOrdered()
            .Select(seed => KnownUsage.MeanAbsoluteError(KnownUsage.Train(fleet(new Random(seed)), plan, seed, Epochs)))];

    private static string Pair(string first, double[] before, string second, double[] after) =>
        $"{first} {before.Average():F4}, {second} {after.Average():F4}; difference {Mean([.. before.Zip(after, (a, b) => a - b)])}";

    /// <summary>With its standard error.</summary>
    private static string Mean(double[] values)
    {
        var mean = values.Average();
        return $"{mean:F4} ± {Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1) / values.Length):F4}";
    }
}
