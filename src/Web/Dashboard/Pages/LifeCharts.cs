using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Reports.Charts;
using Survival.Web.Fleet;

namespace Survival.Web.Dashboard.Pages;

/// <summary>A running life against the thresholds that make it due.</summary>
internal static class LifeCharts
{
    private const int MostEarlierLives = 8;
    private const int Alarm = 6;

    public static Chart VitalSign(View view, LifeStatus life, ReplayedLife running, List<ReplayedLife> inPosition)
    {
        // Past a few times the threshold there is nothing left to decide, and a low threshold would be lost at the foot of a full scale.
        var now = running.Path[^1];
        var top = Math.Min(1, Math.Max(3 * running.Threshold ?? 1, 1.5 * now.VitalSign));
        var end = 1.03 * Math.Max(
            now.Age, Math.Min(running.Forecast.Max(point => point.Age), now.Age + (1.5 * life.RemainingLife?.P50) ?? double.MaxValue));
        List<Mark> marks = [];
        if (life.RemainingLife is { P10: { } low } left)
        {
            var window = new[] { life.Age + low, Math.Min(end, life.Age + left.P90 ?? end) };
            marks.Add(new Band([.. window.Select(age => (age, 0.0, top))]) { Label = "Likely failure", Series = 2 });
        }

        marks.AddRange(inPosition.Where(earlier => earlier.End != Models.Lives.LifeEnd.Running && earlier.Path.Count > 1).TakeLast(MostEarlierLives)
            .Select(earlier => new Line(Points(earlier))
            {
                Label = "Earlier lives",
                Series = 7,
                Emphasis = Emphasis.Faint,
                Tooltip = $"Ended at {view.Amount(earlier.Age, earlier.Clock)}: {Words.Of(earlier.End)}",
            }));
        if (running.Threshold is { } threshold)
            marks.Add(new Rule(Y: threshold, Text: $"due at {Words.Percent(threshold)}") { Series = Alarm });
        if (view.Fleet.Components[life.Component].MaxAge is { } limit && limit < end)
            marks.Add(new Rule(X: limit, Text: "limit") { Series = Alarm });
        marks.Add(new Line(running.Forecast) { Label = "Forecast", Series = 2 });
        marks.Add(new Line(Points(running)) { Label = "This life", Emphasis = Emphasis.Bold });
        marks.Add(new Dots([(now.Age, now.VitalSign)]));
        return new Chart("Vital sign", AgeAxis(view, running) with { Max = end > 0 ? end : null },
            new Axis("") { Min = 0, Max = top, Percent = true }, marks);
    }

    public static Chart? HazardRate(View view, ReplayedLife running, Policy policy)
    {
        List<(double X, double Y)> rates = [.. running.Path.Where(point => point.HazardRate > 0 && double.IsFinite(point.HazardRate))
            .Select(point => (point.Age, point.HazardRate))];
        if (rates.Count < 2)
            return null;
        List<Mark> marks = [new Line(rates), new Dots([rates[^1]])];
        if (policy.RiskThreshold is { } threshold)
            marks.Insert(0, new Rule(Y: threshold, Text: "due") { Series = Alarm });

        // A new part's rate may start many powers of ten below any that matters.
        var highest = Math.Max(rates.Max(point => point.Y), policy.RiskThreshold ?? 0);
        var lowest = Math.Min(rates[^1].Y, Math.Max(rates.Min(point => point.Y), highest / 1e4));
        var unit = view.Unit(running.Clock) is not "days" and var other ? other : "day";
        return new Chart($"Risk: failures per {unit}", AgeAxis(view, running), new Axis("", AxisScale.Log) { Min = lowest / 3, Max = 3 * highest },
            marks);
    }

    private static List<(double X, double Y)> Points(ReplayedLife life) => [.. life.Path.Select(point => (point.Age, point.VitalSign))];

    private static Axis AgeAxis(View view, ReplayedLife life) => new($"Age ({view.Unit(life.Clock)})") { Min = 0 };
}
