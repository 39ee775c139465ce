using Survival.Cli.Output;
using Survival.Core;
using Survival.Reports;
using Survival.Reports.Population;

namespace Survival.Cli.Commands.Analyze;

/// <summary>An analysis for the terminal. The full curves are left to --json and --html.</summary>
internal static class AnalysisText
{
    /// <summary>With more groups than this, each gets its advice but not its tables.</summary>
    private const int MostInFull = 12;

    public static void Warn(Analysis analysis)
    {
        var ofGroups = analysis.Groups.SelectMany(group =>
            group.Warnings.Concat(group.Cox?.Warnings ?? []).Select(warning => analysis.Groups.Count > 1 ? $"{group.Name}: {warning}" : warning));
        foreach (var warning in analysis.Warnings.Concat(ofGroups).Concat(analysis.Cox?.Warnings ?? []).Distinct())
            Terminal.Warn(warning);
    }

    public static void Write(Analysis analysis)
    {
        Terminal.WriteLine(analysis.Rows is { } rows ? $"{analysis.Source}: {rows}" : $"The stored fleet as of {Words.Time(analysis.AsOf)} UTC.");
        Write(PopulationTables.Overview(analysis));
        if (analysis.LogRank is { } logRank)
            Terminal.WriteLine($"Log-rank test: {logRank}.");

        foreach (var group in analysis.Groups)
        {
            Terminal.WriteLine();
            Terminal.WriteLine(analysis.Groups.Count > 1 || group.Records is not null ? $"{group.Name}: {group.Advice}" : group.Advice);
            if (group.Records is { } records)
                Terminal.WriteLine(records.ToString());
            if (analysis.Groups.Count <= MostInFull)
                WriteDetails(group);
            Write(PopulationTables.SurvivalAt(group));
            Write(group.Cox);
        }

        Write(analysis.Groups.Any(group => group.Cox is not null) ? null : analysis.Cox);
    }

    private static void WriteDetails(GroupAnalysis group)
    {
        if (double.IsFinite(group.Median.Estimate))
            Terminal.WriteLine($"Median life by Kaplan-Meier: {group.Age(group.Median.Estimate)} (95% limits {group.Median.Limits()}).");
        if (group.SurvivalFrom is { } later)
        {
            var median = double.IsFinite(later.Median.Estimate) ? later.Median.WithLimits() : "not reached";
            Terminal.WriteLine($"Median among the {Words.Count(later.N, "life", "lives")} that outlast {group.Age(later.Age)}: {median}.");
        }

        Write(PopulationTables.Fits(group));
        foreach (var note in PopulationTables.FitNotes(group))
            Terminal.WriteLine(note);
        if (group.Replacement is { } replacement)
            Write(PopulationTables.Policies(group, replacement));
    }

    private static void Write(CoxSummary? cox)
    {
        if (cox is null)
            return;

        Terminal.WriteLine();
        Terminal.WriteLine($"{cox}: {Words.Of(cox.Status)}.");
        Write(PopulationTables.Cox(cox));
        foreach (var line in cox.Reason is { } reason ? [reason] : cox.Tests())
            Terminal.WriteLine(line);
    }

    private static void Write(ReportTable table)
    {
        if (table.Rows.Count == 0)
            return;

        var text = new TextTable(table.Headings);
        foreach (var row in table.Rows)
            text.Add(row.Cells);
        Terminal.WriteLine();
        text.Write();
    }
}
