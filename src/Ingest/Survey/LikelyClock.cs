using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Survey;

/// <summary>Guesses what a component ages by.</summary>
internal static class LikelyClock
{
    private const double CloseEnough = 0.15;
    private static readonly string[] Measures =
        ["hours hour hrs smu runtime", "odometer odo miles mileage km kilometres kilometers distance", "cycle cycles"];

    /// <summary>The counter that its work orders' meters agree with; else one named like hours, distance or cycles; else the calendar.</summary>
    public static (string Clock, string Why) Of(IReadOnlyList<WorkOrder> orders, IReadOnlyList<SignalSurvey> counters)
    {
        var agreeing = counters.Select(counter => (counter.Name, Error: Disagreement(orders, counter))).Where(counter => counter.Error < CloseEnough)
            .ToList();
        if (agreeing.Count > 0)
            return (agreeing.MinBy(counter => counter.Error).Name, "the work orders' meters agree with it");

        var others = string.Join(", ", counters.Select(counter => counter.Name).Append(ComponentSettings.Calendar));
        var named = Measures.SelectMany(words => counters.Where(counter => counter.NameHas(words)).OrderByDescending(counter => counter.Count))
            .FirstOrDefault(counter => !counter.NameHas("idle idling previous prev pto trip"));
        if (named is not null)
            return (named.Name, $"a guess from its name; the choices are {others}");
        var meters = orders.Any(order => order.Meter is not null) ? "; CHECK: the work orders have meters, but no counter matches them" : "";
        return (ComponentSettings.Calendar,
            (counters.Count == 0 ? "days, since the data has no counter" : $"days; the choices are {others}") + meters);
    }

    /// <summary>Whether a counter is named for hours and keeps within the hours that pass.</summary>
    public static bool IsHourMeter(SignalSurvey counter) => counter.NameHas(Measures[0])
        && counter.Steps.Count(step => step.Gain > 1.001 * step.Hours) <= counter.Steps.Count / 200;

    /// <summary>The median relative difference between the meters and the counter at their times.</summary>
    private static double? Disagreement(IReadOnlyList<WorkOrder> orders, SignalSurvey counter) => DataSurvey.Median(
        orders.Where(order => order.Meter > 0 && counter.ByAsset.ContainsKey(order.Asset)).GroupBy(order => order.Asset).SelectMany(asset =>
        {
            var points = counter.ByAsset[asset.Key].InOrder();
            return asset.Select(order => Math.Abs((At(points, order.Time.UtcTicks) / order.Meter!.Value) - 1)).Where(double.IsFinite);
        }));

    private static double At(List<(long Time, double Value)> points, long time)
    {
        var next = points.FindIndex(point => point.Time >= time);
        if (next < 0)
            return Ticks.ToDays(time - points[^1].Time) <= 31 ? points[^1].Value : double.NaN;
        if (next == 0)
            return double.NaN;
        var (before, after) = (points[next - 1], points[next]);
        return before.Value + ((after.Value - before.Value) * (time - before.Time) / (after.Time - before.Time));
    }
}
