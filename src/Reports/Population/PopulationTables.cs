using System.Globalization;
using Survival.Core;

namespace Survival.Reports.Population;

/// <summary>The tables of an analysis, shared by the terminal and the page.</summary>
internal static class PopulationTables
{
    public static ReportTable Overview(Analysis analysis) => new(
        ["Group", "Lives>", "Failures>", "Median life>", "Hazard", "Best fit", "Risk"],
        [.. analysis.Groups.Select(group => new ReportRow(
            group.Name,
            Words.Number(group.N),
            Words.Number(group.Events),
            Median(group),
            Words.Of(group.Shape),
            group.BestFit is { } best ? Advice.Name(best.Family) : "-",
            group.Risk is { } risk ? Words.Of(risk) : "-"))]);

    public static string Median(GroupAnalysis group) => double.IsNaN(group.Median.Estimate) ? "not reached" : group.Age(group.Median.Estimate);

    /// <summary>The converged fits, best first.</summary>
    /// <param name="space">What stands within each parameter's text. A page passes a space that does not break.</param>
    public static ReportTable Fits(GroupAnalysis group, char space = ' ') => new(
        ["Family", "Parameters ± standard error", "Log-likelihood>", "AIC>", "B10 life (95% limits)>", "Median life (95% limits)>"],
        [.. group.AllFits.Where(fit => fit.Converged).OrderBy(fit => fit.Aic).Select(fit =>
        {
            var summary = group.Fits[GroupAnalysis.KeyOf(fit.Family)];
            string Life(Figure figure) => figure.WithLimits() + (figure.Estimate > fit.LongestAge ? " *" : "");
            var parameters = summary.Parameters.Select(named =>
                string.Join(space, named.Key, Digits(named.Value.Estimate), "±", Words.Number(named.Value.StdErr)));
            return new ReportRow(
                Advice.Name(fit.Family),
                string.Join(", ", parameters),
                fit.LogLikelihood.ToString("N2", CultureInfo.InvariantCulture),
                fit.Aic.ToString("N2", CultureInfo.InvariantCulture),
                Life(summary.B10),
                Life(summary.Median))
            { IsChosen = fit == group.BestFit };
        })]);

    /// <summary>What the fit table leaves out, and its footnote.</summary>
    public static IEnumerable<string> FitNotes(GroupAnalysis group)
    {
        if (group.Fits.Values.Any(fit => fit.Extrapolated))
            yield return $"* Extrapolated: past the longest age seen, {group.Age(group.AllFits[0].LongestAge)}.";
        foreach (var alike in group.AllFits.Where(fit => !fit.Converged).GroupBy(fit => (fit.Status, fit.Reason)))
            yield return $"{string.Join(", ", alike.Select(fit => Advice.Name(fit.Family)))}: {Words.Of(alike.Key.Status)}. {alike.Key.Reason}";
    }

    public static ReportTable SurvivalAt(GroupAnalysis group) => new(
        ["Age", "Surviving, by the best fit>", "95% limits>", "By Kaplan-Meier>"],
        [.. group.SurvivalAt.Select(asked => new ReportRow(
            group.Age(asked.Time) + (asked.Extrapolated ? " (extrapolated)" : ""),
            Words.Percent(asked.Survival),
            $"{Words.Percent(asked.Lower)} to {Words.Percent(asked.Upper)}",
            Words.Percent(asked.KaplanMeier.Estimate)))]);

    public static ReportTable Policies(GroupAnalysis group, Replacement replacement)
    {
        (string Name, double? Rate, bool IsBest)[] policies =
        [
            ($"Replace at {group.RoughAge(replacement.BestAge)}", replacement.BestAge is null ? null : replacement.CostRate, true),
            ($"Replace at the limit, {group.Age(replacement.MaxAge)}", replacement.MaxAgeCostRate, false),
            ("Run to failure", replacement.RunToFailureCostRate, replacement.BestAge is null),
        ];
        return new ReportTable(
            ["Policy", "Cost rate>"],
            [.. policies.Where(policy => policy.Rate is not null).Select(policy =>
                new ReportRow(policy.Name, Digits(policy.Rate!.Value)) { IsChosen = policy.IsBest })]);
    }

    public static ReportTable Cox(CoxSummary cox) => new(
        ["Covariate", "Coefficient>", "Standard error>", "z>", "p>", "Hazard ratio>", "95% limits>", "Proportional p>"],
        [.. cox.Coefficients.Select(term => new ReportRow(
            term.Key,
            Digits(term.Value.Estimate),
            Digits(term.Value.StdErr),
            Words.Number(term.Value.Z),
            Words.Number(term.Value.P),
            Digits(term.Value.HazardRatio),
            $"{Digits(term.Value.Lower)} to {Digits(term.Value.Upper)}",
            Words.Number(term.Value.ProportionalHazards.P)))]);

    /// <summary>Four significant digits, for figures that readers check against other software or that lie close to 1.</summary>
    private static string Digits(double value) =>
        Math.Abs(value) is >= 1e-3 and < 1e3 ? value.ToString("G4", CultureInfo.InvariantCulture)
        : Math.Abs(value) is > 0 and < 1e-3 or >= 1e7 and < double.PositiveInfinity ? value.ToString("0.###e+0", CultureInfo.InvariantCulture)
        : Words.Number(value);
}
