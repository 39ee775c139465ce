using Survival.Core;
using Survival.Reports.Charts;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>The charts of an analysis. Each is null where the data give nothing to draw.</summary>
internal static class PopulationCharts
{
    private const int CurvePoints = 160;

    public static Chart? Survival(GroupAnalysis group)
    {
        if (group.LongestAge == 0)
            return null;

        List<Mark> marks = [.. CurveMarks(group.Curve, 0, "Kaplan-Meier, with 95% limits", 1)];
        if (group.SurvivalFrom is { } later)
            marks.AddRange(CurveMarks(later.Curve, later.Age, $"Among lives that outlast {group.Age(later.Age)}", 3));
        if (group.BestFit?.Distribution is { } life)
            marks.Add(new Line(Sampled(life.Survival, 0, group.LongestAge)) { Label = $"{Advice.Name(life.Family)} fit", Series = 2 });
        return new Chart("Survival", AgeAxis(group), SurvivalAxis, marks)
        {
            Description =
                "The share of parts that outlast each age." + (group.LateEntries > 0 ? $" {Words.Number(group.LateEntries)} entered late." : ""),
            TickRows = [new TickRow("At risk", age => Words.Number(group.Curve.AtRisk(age)))],
        };
    }

    /// <param name="groups">On one clock, and no more than there are series.</param>
    public static Chart Comparison(IReadOnlyList<GroupAnalysis> groups) =>
        new("Survival by group", AgeAxis(groups[0]), SurvivalAxis,
            [.. groups.SelectMany((group, i) => CurveMarks(group.Curve, 0, group.Name, i + 1))])
        {
            Description = "Kaplan-Meier curves with 95% limits, and under the axis the numbers at risk.",
            Width = 980,
            Height = 340,
            TickRows = [.. groups.Select((group, i) => new TickRow(group.Name, age => Words.Number(group.Curve.AtRisk(age)), i + 1))],
        };

    public static Chart? Hazard(GroupAnalysis group)
    {
        var end = group.KernelHazard is [.., var last] ? last.Time : group.LongestAge;
        List<Line> lines = [.. group.AllFits.Where(fit => fit.Converged).Select(fit =>
            new Line(Sampled(fit.Distribution!.Hazard, end / 1000, end)) { Label = Advice.Name(fit.Family), Series = (int)fit.Family + 1 })];
        if (group.KernelHazard.Select(point => (point.Time, point.Hazard)).ToList() is { Count: > 0 } kernel)
            lines.Add(new Line(kernel) { Label = "Kernel estimate", Series = 0, Emphasis = Emphasis.Bold });
        if (lines.Count == 0)
            return null;

        // A fitted hazard may be infinite at age 0, which must not flatten the rest.
        var top = lines.SelectMany(line => line.Points.Where(point => line.Series == 0 || point.X > end / 25)).Max(point => point.Y);
        var rates = new Axis($"Failures per {Per(group)}") { Min = 0, Max = 1.08 * top };
        return new Chart("Hazard rate", AgeAxis(group) with { Max = end }, rates, lines)
        {
            Description = $"Shape: {Words.Of(group.Shape)}. A good fit follows the kernel estimate.",
        };
    }

    public static Chart? WeibullPlot(GroupAnalysis group)
    {
        // Each failure stands at the middle of its Kaplan-Meier step, which allows for censoring and keeps the last one on the paper.
        var steps = group.KaplanMeier;
        List<(double Age, double Share)> points = [.. steps
            .Select((step, k) => (Age: step.Time, Share: 1 - ((step.Survival + (k == 0 ? 1 : steps[k - 1].Survival)) / 2)))
            .Where(point => point is { Age: > 0, Share: < 1 })];
        if (points.Count < 2)
            return null;

        List<Mark> marks = [];
        var (first, last) = (points[0].Age / 1.15, points[^1].Age * 1.15);
        if (group.AllFits.Single(fit => fit.Family == Family.Weibull) is { Converged: true } weibull)
        {
            var fitted = Enumerable.Range(0, 61).Select(i => first * Math.Pow(last / first, i / 60.0))
                .Select(age => (Age: age, S: weibull.Survival(age))).ToList();
            var label = $"Weibull, shape {Words.Number(weibull.Parameters["shape"].Value)}, with 95% limits";
            var limits = fitted.ConvertAll(point => (point.Age, 1 - point.S.Upper, Math.Min(1 - 1e-12, 1 - point.S.Lower)));
            marks.Add(new Band(limits) { Label = label, Series = 2 });
            marks.Add(new Line([.. fitted.Select(point => (point.Age, 1 - point.S.Value))]) { Label = label, Series = 2 });
        }

        marks.Add(new Dots(points) { Label = "Failures", Emphasis = Emphasis.Faint });
        var shares =
            new Axis("Failed", AxisScale.Weibull) { Percent = true, Min = points[0].Share / 1.5, Max = 1 - Math.Pow(1 - points[^1].Share, 1.5) };
        return new Chart("Weibull probability plot", AgeAxis(group) with { Scale = AxisScale.Log, Min = first, Max = last }, shares, marks)
        {
            Description = "Weibull lives lie on a straight line; a bend suggests a second cause.",
        };
    }

    public static Chart? CostCurve(GroupAnalysis group)
    {
        if (group.Replacement is not { CostCurve: var curve } replacement)
            return null;

        var isObserved = replacement.Basis == Replacement.Observed;
        List<Mark> marks =
        [
            new Rule(Y: replacement.RunToFailureCostRate) { Label = "Run to failure", Series = 0 },
            new Line([.. curve.Select(point => (point.Age, point.CostRate))])
            {
                Label = isObserved ? "From Kaplan-Meier" : "From the best fit",
                Emphasis = Emphasis.Bold,
            },
        ];
        if (!isObserved && curve.Any(point => double.IsFinite(point.ObservedCostRate)))
            marks.Add(new Line([.. curve.Select(point => (point.Age, point.ObservedCostRate))]) { Label = "From Kaplan-Meier", Series = 5 });
        if (replacement.MaxAge is { } limit)
            marks.Add(new Rule(X: limit, Text: $"limit {group.Age(limit)}") { Series = 2 });
        if (replacement.BestAge is { } age)
            marks.AddRange(new Rule(X: age, Text: $"best {group.RoughAge(age)}"), new Dots([(age, replacement.CostRate)]));

        var top = 1.9 * Math.Max(replacement.RunToFailureCostRate, curve.Min(point => point.CostRate));
        var ages = AgeAxis(group) with { Label = Labelled("Replacement age", group), Max = curve[^1].Age };
        return new Chart("Cost of replacing by age", ages, new Axis($"Cost per {Per(group)}") { Min = 0, Max = top }, marks)
        {
            Description =
                $"A planned replacement costs {Words.Number(replacement.PlannedCost)} and a failure {Words.Number(replacement.FailureCost)}.",
        };
    }

    public static Chart? Forest(CoxSummary cox)
    {
        var terms = cox.Coefficients.ToList();
        Mark[] marks =
        [
            new Rule(X: 1) { Series = 0 },
            new Whiskers([.. terms.Select((term, row) => (term.Value.Lower, term.Value.Upper, (double)row))]),
            new Dots([.. terms.Select((term, row) => (term.Value.HazardRatio, (double)row))]),
        ];
        var names = new Axis("") { Categories = [.. terms.Select(term => term.Key)] };
        return terms.Count == 0 ? null : new Chart("Hazard ratios", new Axis("Hazard ratio", AxisScale.Log), names, marks)
        {
            Description = "With 95% limits, for one unit more or against the first level. To the right of 1, parts fail sooner.",
            Width = 980,
            Height = 60 + (26 * terms.Count),
        };
    }

    private static Axis SurvivalAxis => new("Surviving") { Min = 0, Max = 1, Percent = true };

    private static Axis AgeAxis(GroupAnalysis group) => new(Labelled("Age", group)) { Min = 0 };

    private static string Labelled(string what, GroupAnalysis group) =>
        (group.Unit ?? group.Clock) is not "time" and var unit ? $"{what} ({unit})" : what;

    private static string Per(GroupAnalysis group) => Axis.One(group.Unit ?? "unit of age");

    private static List<(double X, double Y)> Sampled(Func<double, double> curve, double from, double to) =>
        [.. Enumerable.Range(0, CurvePoints + 1).Select(i => from + ((to - from) * i / CurvePoints)).Select(age => (age, curve(age)))];

    private static Mark[] CurveMarks(KaplanMeier curve, double from, string label, int series)
    {
        List<KaplanMeierStep> steps = [new KaplanMeierStep { Time = from, Survival = 1, Lower = 1, Upper = 1 }, .. curve.Steps];
        steps.Add(steps[^1] with { Time = Math.Max(from, curve.LongestAge) });
        var limits = steps.ConvertAll(step => step.Survival > 0 ? (step.Time, step.Lower, step.Upper) : (step.Time, 0, 0));
        return
        [
            new Band(limits) { Stepped = true, Label = label, Series = series },
            new Line(steps.ConvertAll(step => (step.Time, step.Survival))) { Stepped = true, Label = label, Series = series },
        ];
    }
}
