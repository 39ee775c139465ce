using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Age;
using Survival.Statistics;

namespace Survival.Refit.Tests.Forecasts;

/// <summary>Fleets of pumps with nothing but work orders, and models of age with chosen parameters, for which answers follow by algebra.</summary>
internal static class WorkOrderFleet
{
    public static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static readonly ComponentSettings Pump = new() { Costs = new(1, 10) };

    /// <param name="history">Of the asset with this name and number.</param>
    public static FleetHistory Of(int assets, ComponentSettings pump, Func<string, int, AssetHistory> history) => new(
        new FleetSettings { Components = new Dictionary<string, ComponentSettings> { ["pump"] = pump } },
        Now,
        [.. Enumerable.Range(0, assets).Select(number => $"{number:D6}")],
        name => history(name, int.Parse(name, System.Globalization.CultureInfo.InvariantCulture)));

    /// <summary>An asset that has been in service for some days, and whose pump failed so many days ago.</summary>
    public static AssetHistory Asset(string name, double days, params IEnumerable<double> failures) => new(
        new AssetRecord(name) { InService = Now.AddDays(-days) },
        [.. failures.Select(ago => new WorkOrder(name, "pump", Now.AddDays(-ago), MaintenanceAction.Failure))],
        []);

    /// <summary>A constant hazard.</summary>
    public static ComponentModel Model(double meanLife, Policy? policy = null, string clock = ComponentSettings.Calendar, double daysOld = 0) =>
        new(ModelKinds.Age, clock, policy ?? Policy.Never, new AgeCurve(Family.Weibull, [1, meanLife])) { TrainedTo = Now.AddDays(-daysOld) };
}
