using Survival.Core;
using Survival.Refit.Tests.Forecasts;
using Survival.Simulator;

namespace Survival.Benchmarks.Learning;

/// <summary>How often the forecast's limits hold the true demand, in simulated fleets that obey their alerts for two years after one refit.</summary>
internal sealed class ForecastBenchmark : Benchmark
{
    private const int Fleets = 5, Quarters = 8;

    public override string Name => "forecast";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var quarters = Enumerable.Range(1, Fleets).SelectMany(seed =>
        {
            var fleet = new ObeyingFleet(
                new SimulationOptions { Assets = 100, Seed = seed }, 1095, ("engine", "boosted"), ("final_drive", "boosted"), ("alternator", "age"));
            return Enumerable.Range(0, Quarters).SelectMany(_ => fleet.ForecastAndRun(90));
        }).Select(pair => (pair.Forecast, pair.Demand, IsCovered: pair.Demand >= pair.Forecast.P10 && pair.Demand <= pair.Forecast.P90)).ToList();

        foreach (var component in quarters.GroupBy(quarter => quarter.Forecast.Component))
        {
            yield return new Figure(
                $"{component.Key}, {component.Count()} forecasts of 90 days",
                $"{component.Count(quarter => quarter.IsCovered)} covered; {component.Sum(quarter => quarter.Forecast.Expected):N0} parts forecast, "
                + $"{component.Sum(quarter => quarter.Demand):N0} used");
        }

        var coverage = quarters.Average(quarter => quarter.IsCovered ? 1.0 : 0);
        yield return new Figure("True demand within p10 to p90", Words.Percent(coverage), "70% to 90%", coverage is >= 0.7 and <= 0.9);
    }
}
