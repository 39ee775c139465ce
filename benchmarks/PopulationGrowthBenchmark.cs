using Survival.Core;
using Survival.Statistics;

namespace Survival.Benchmarks;

/// <summary>How each estimator's time grows from 100,000 start-stop rows to a million: 12 times for n log n, and 100 times for n².</summary>
internal sealed class PopulationGrowthBenchmark : Benchmark
{
    public override string Name => "statistics-growth";

    public override IEnumerable<Figure> Run() => Times(100_000).Zip(Times(1_000_000), (small, large) =>
        new Figure(
            small.Work, $"{Words.Number(large.Seconds)} s for a million rows, {Words.Number(large.Seconds / small.Seconds)} × the time of a tenth"));

    private static List<(string Work, double Seconds)> Times(int rows)
    {
        var (times, events, columns) = PopulationBenchmark.Sample(rows);
        Lifetime[] lives = [.. times.Select((time, row) => Lifetime.Of(time, events[row] == 1, entry: row % 2 == 0 && time > 300 ? 300 : 0))];
        (string Name, Action Work)[] estimators =
        [
            ("Kaplan-Meier and the kernel hazard", () => KernelHazard.Smooth(KaplanMeier.Fit(lives))),
            ("Hazard shape", () => HazardShapes.Classify(lives)),
            ("Log-rank, 10 groups", () => LogRank.Test(lives.Chunk(rows / 10))),
            ("All five families", () => ParametricFit.FitAll(lives)),
            ("Concordance", () => Concordance.Of(lives, columns[0])),
            ("Start-stop Cox, 10 covariates", () => CoxFit.Fit(lives, columns.Select((column, j) => Covariate.Numeric($"x{j}", column)))),
        ];
        return [.. estimators.Select(estimator => (estimator.Name, Seconds(estimator.Work, runs: 2)))];
    }
}
