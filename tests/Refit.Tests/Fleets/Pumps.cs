using Survival.Contracts;
using Survival.Core;

namespace Survival.Refit.Tests.Fleets;

/// <summary>Small calendar fleets of one life an asset, whose truth a test sets itself.</summary>
internal static class Pumps
{
    public const string Pump = "pump";

    public static readonly DateTimeOffset Start = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static double Weibull(Random random, double shape, double scale) => scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);

    /// <param name="readingOf">Given the asset, the time and the days left. Without it the fleet has no telemetry.</param>
    public static FleetHistory FailingAt(
        IEnumerable<double> ages, ComponentSettings pump, Func<string, DateTimeOffset, double, Reading>? readingOf = null)
    {
        var fleet = new RecordedFleet(new FleetSettings { Components = new Dictionary<string, ComponentSettings> { [Pump] = pump } });
        foreach (var (number, age) in ages.Index())
        {
            var asset = $"P{number}";
            fleet.Add(new WorkOrder(asset, Pump, Start, MaintenanceAction.Install));
            fleet.Add(new WorkOrder(asset, Pump, Start.AddDays(age), MaintenanceAction.Failure));
            fleet.Add(new WorkOrder(asset, Pump, Start.AddDays(age), MaintenanceAction.Removed));
            for (var day = 0; readingOf is not null && day < age; day++)
                fleet.Add(readingOf(asset, Start.AddDays(day), age - day));
        }

        return fleet.History;
    }

    /// <summary>Pumps that fail at random, and shake in their last week.</summary>
    public static FleetHistory WithWarning(int count, ComponentSettings? pump = null)
    {
        var random = new Random(5);
        return FailingAt(
            [.. Enumerable.Range(0, count).Select(_ => 10 + Weibull(random, 1, 60))], pump ?? new() { Costs = new(1, 10) },
            (asset, time, left) => new Reading(asset, time)
            {
                Signals = new Dictionary<string, double> { ["shake"] = random.NextDouble() + Math.Max(0, 7 - left), ["noise"] = random.NextDouble() },
            });
    }
}
