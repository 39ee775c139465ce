using Survival.Contracts;
using Survival.Models.Age;
using Survival.Models.Lives;
using Survival.Models.Neural;
using Survival.Models.Training;
using Survival.Refit.Tests.Fleets;

namespace Survival.Refit.Tests.Learners;

/// <summary>
/// The simulated example of Holmer et al. as a fleet's records: usage u ~ U(1, 5), S(t) = exp(−(ut)²), censoring U(0, 3), and a counter
/// x = ut that is read every 0.05 of the clock. The benchmarks compile this file too.
/// </summary>
internal static class KnownUsageFleet
{
    private const double Step = 0.05;

    private static readonly FleetSettings Settings = new()
    {
        Signals = new Dictionary<string, SignalSettings> { ["t"] = new() { Kind = SignalKind.Counter }, ["x"] = new() { Kind = SignalKind.Counter } },
        Components = new Dictionary<string, ComponentSettings> { ["part"] = new() { Clock = "t", Costs = new(1, 10) } },
    };

    /// <summary>
    /// Trains <c>neural</c> on 1,000 lives, and gives its mean absolute error in remaining-life survival over 500 fresh ones at ages 0.1
    /// to 1. It is taken at the true curve's 5th, 15th … 95th percentiles, so that the stretch where both curves are 0 earns no credit.
    /// </summary>
    public static double NeuralError(int seed, bool isNamed)
    {
        var lives = Lives(1000, new Random(seed)).Select(life => life.Life).ToList();
        var set = new TrainingSet(lives, Settings, "part", AgeCurve.Fit(lives), seed);
        var model = NeuralModel.Kind.Fit(set, new FitOptions(Settings.Components["part"], _ => 0, seed) { IsNamed = isNamed });

        var (errors, features) = (new List<double>(), new float[set.Map.Width]);
        foreach (var (life, usage) in Lives(500, new Random(987_654)))
        {
            var walk = new LifeWalk(set.Map, life);
            foreach (var (period, age) in life.Ages.Index().Where(close => close.Item is > 0.099 and < 1.001))
            {
                walk.Read(period, features);
                var (curve, x) = (model.Curve(features)!, usage * age);
                errors.AddRange(Enumerable.Range(0, 10).Select(k => 0.05 + (0.1 * k))
                    .Select(survival => Math.Abs(curve.At((Math.Sqrt((x * x) - Math.Log(survival)) / usage) - age) - survival)));
            }
        }

        return errors.Average();
    }

    private static IEnumerable<(TrainingLife Life, double Usage)> Lives(int count, Random random)
    {
        var start = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        for (var index = 0; index < count; index++)
        {
            var (fleet, asset, usage) = (new RecordedFleet(Settings), $"unit-{index}", 1 + (4 * random.NextDouble()));
            var (failure, censoring) = (Math.Sqrt(-Math.Log(1 - random.NextDouble())) / usage, 3 * random.NextDouble());
            var end = Math.Min(failure, censoring);
            for (var day = 0; day * Step < end; day++)
                fleet.Add(new Reading(
                    asset, start.AddDays(day))
                { Signals = new Dictionary<string, double> { ["t"] = day * Step, ["x"] = usage * day * Step } });
            var ended = new WorkOrder(asset, "part", start.AddDays(Math.Ceiling(end / Step)), MaintenanceAction.Removed) { Meter = end };
            fleet.Add(ended);
            if (failure <= censoring)
                fleet.Add(ended with { Action = MaintenanceAction.Failure });
            yield return (new TrainingLife(LifeHistory.Of(fleet.History.Load(asset), Settings, fleet.History.Now)[0], Settings), usage);
        }
    }
}
