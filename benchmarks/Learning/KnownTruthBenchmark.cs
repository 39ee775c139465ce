using Survival.Refit.Tests.Learners;

namespace Survival.Benchmarks.Learning;

/// <summary>The error of <c>neural</c>, asked for by name, on fleets drawn from the simulated example of Holmer et al.</summary>
internal sealed class KnownTruthBenchmark : Benchmark
{
    private const int Fleets = 8;

    public override string Name => "known-truth";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var errors = Enumerable.Range(1, Fleets).Select(seed => KnownUsageFleet.NeuralError(seed, isNamed: true)).ToList();
        yield return new Figure(
            $"Mean absolute error in remaining-life survival, {Fleets} fleets of 1,000 lives",
            $"{errors.Average():F4} ({errors.Min():F4} to {errors.Max():F4})",
            "0.03",
            errors.Average() <= 0.03);
    }
}
