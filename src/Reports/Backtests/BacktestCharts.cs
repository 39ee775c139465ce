using Survival.Core;
using Survival.Refit;
using Survival.Reports.Charts;

namespace Survival.Reports.Backtests;

/// <summary>The charts of one component's backtest. Each is null where there is nothing to draw.</summary>
/// <param name="unit">The clock's unit.</param>
internal sealed class BacktestCharts(Backtest backtest, string unit)
{
    /// <summary>Drawn in this order, so that the failures lie on top.</summary>
    private static readonly (string End, string Label, int Series)[] Endings =
    [
        ("running", "Still running", 1), ("removed", "Removed", 7), ("planned", "Replaced as planned", 3),
        ("found-failed", "Found failed", 4), ("failed", "Failed", 2),
    ];

    private ModelResult? Champion => backtest.Models.FirstOrDefault(model => model.Model == backtest.Champion);

    private string CostLabel => $"Cost per {Axis.One(unit)}";

    public Chart? Costs()
    {
        var models = backtest.Models;

        // Running to failure can cost so much more that the policies would be squeezed into one spot.
        var isNear = models.Any(model => backtest.RunToFailureCostRate < 2 * model.CostRateHigh);
        Mark[] marks =
        [
            new Rule(X: backtest.PerfectCostRate, Text: "perfect foresight") { Series = 0 },
            new Rule(X: isNear ? backtest.RunToFailureCostRate : null, Text: "run to failure") { Series = 2 },
            new Whiskers([.. models.Select((model, row) => (model.CostRateLow, model.CostRateHigh, (double)row))]),
            new Dots([.. models.Select((model, row) => (model.CostRate, (double)row))]),
        ];
        var names = new Axis("") { Categories = [.. models.Select(model => model.Model)] };
        return models.Count == 0 ? null : new Chart("Cost of each policy", new Axis(CostLabel) { Min = 0 }, names, marks)
        {
            Description = "On lives that chose neither model nor threshold, with 95% limits.",
        };
    }

    /// <summary>One chart for each kind of threshold, with a line for each model that has it.</summary>
    public IEnumerable<Chart> Thresholds() => backtest.Models
        .SelectMany((model, i) => model.CostCurves.Where(curve => curve.Points.Count > 0).Select(curve => (model.Model, Series: i + 1, Curve: curve)))
        .GroupBy(each => each.Curve.Trigger)
        .Select(trigger =>
        {
            var (rival, toBeat) = trigger.Key == "age"
                ? ("Run to failure", backtest.RunToFailureCostRate)
                : ("Best age", backtest.Models[0].CostRate);
            List<Mark> marks = [new Rule(Y: toBeat) { Label = rival, Series = 0 }];
            foreach (var (model, series, curve) in trigger)
            {
                List<(double Threshold, double Cost)> points =
                    [.. curve.Points.Select(point => (point.Threshold, point.CostRate)).OrderBy(point => point.Threshold)];
                var label = curve.Chosen is null ? $"{model} (never)" : model;
                var emphasis = model == backtest.Champion ? Emphasis.Bold : Emphasis.Normal;
                marks.Add(new Line(points) { Label = label, Series = series, Emphasis = emphasis });
                if (curve.Chosen is { } chosen)
                    marks.Add(new Dots([(chosen, CostAt(points, chosen))]) { Label = label, Series = series, Tooltip = Words.Number(chosen) });
            }

            var (title, axis) = trigger.Key switch
            {
                "age" => ("Cost against replacement age", new Axis($"Replacement age ({unit})") { Min = 0 }),
                "wear" => ("Cost against the wear threshold", new Axis("Threshold on the cumulative hazard", AxisScale.Log)),
                _ => ("Cost against the risk threshold", new Axis("Threshold on the hazard rate", AxisScale.Log)),
            };
            var highest = trigger.Max(each => each.Curve.Points.Max(point => point.CostRate));
            var worstBest = trigger.Max(each => each.Curve.Points.Min(point => point.CostRate));
            var top = 1.08 * Math.Max(toBeat ?? 0, Math.Min(highest, 1.5 * Math.Max(worstBest, toBeat ?? 0)));
            return new Chart(title, axis, new Axis(CostLabel) { Min = 0, Max = top }, marks)
            {
                Description = trigger.Key == "age"
                    ? "A marker shows the age chosen."
                    : "The other threshold stays as chosen. A marker shows the choice.",
            };
        });

    public Chart? VitalSigns(IReadOnlyList<VitalSignPath> all)
    {
        var paths = all.Where(path => path.Ages.Length > 0).ToLookup(path => path.End);
        List<Mark> lines = [], ends = [];
        foreach (var (end, name, series) in Endings.Where(ending => paths[ending.End].Any()))
        {
            var label = $"{name} ({Words.Number(paths[end].Count())})";
            lines.AddRange(paths[end].Select(path => new Line([.. path.Ages.Zip(path.CumulativeHazards.Select(VitalSign))])
            {
                Label = label,
                Series = series,
                Emphasis = Emphasis.Faint,
                Tooltip = $"{path.Asset}{(path.Position is null ? "" : $" ({path.Position})")}: "
                    + $"{name.ToLowerInvariant()} at {Words.Number(path.Ages[^1])} {unit}"
                    + (path.DueAge is { } due ? $", due at {Words.Number(due)}" : ""),
            }));
            var lastPoints = paths[end].Select(path => (path.Ages[^1], VitalSign(path.CumulativeHazards[^1])));
            ends.Add(new Dots([.. lastPoints]) { Label = label, Series = series, Emphasis = Emphasis.Faint });
        }

        if (Champion?.Policy.WearThreshold is { } threshold)
            ends.Add(new Rule(Y: VitalSign(threshold), Text: $"due by wear at {Words.Percent(VitalSign(threshold))}") { Series = 0 });
        var vitalSign = new Axis("Vital sign") { Min = 0, Percent = true };
        return lines.Count == 0 ? null : new Chart("Vital sign of each life", new Axis($"Age ({unit})") { Min = 0 }, vitalSign, [.. lines, .. ends])
        {
            Description = $"By the {backtest.Champion} model, fitted without the life's own asset. A marker shows where and how the life ended.",
            Width = 980,
            Height = 380,
        };
    }

    public Chart? Calibration()
    {
        var bands = Champion?.Calibration ?? [];
        Mark[] marks =
        [
            new Bars([.. bands.Select((band, i) => ((double)i, band.Observed))]) { Label = "Seen", Emphasis = Emphasis.Faint },
            new Dots([.. bands.Select((band, i) => ((double)i, band.Expected))]) { Label = "Expected", Series = 2 },
        ];
        var upTo = new Axis("Vital sign, up to") { Categories = [.. bands.Select(band => Words.Percent(VitalSign(band.UpToHazard)))] };
        return bands.Count == 0 ? null : new Chart($"Calibration of {backtest.Champion}", upTo, new Axis("Failures") { Min = 0 }, marks)
        {
            Description = "A sound model expects as many failures as were seen.",
        };
    }

    private static double VitalSign(double cumulativeHazard) => 1 - Math.Exp(-cumulativeHazard);

    private static double CostAt(List<(double Threshold, double Cost)> points, double threshold)
    {
        var after = points.FindIndex(point => point.Threshold >= threshold);
        if (after <= 0)
            return (after == 0 ? points[0] : points[^1]).Cost;

        var (low, high) = (points[after - 1], points[after]);
        return double.Lerp(low.Cost, high.Cost, (threshold - low.Threshold) / (high.Threshold - low.Threshold));
    }
}
