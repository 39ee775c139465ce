using System.CommandLine;
using Survival.Cli.Commands.Analyze;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Reports.Pages;
using Survival.Reports.Population;

namespace Survival.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create()
    {
        var command = new Command("analyze", "Population statistics of a lifetimes table, or of the stored fleet.") { AnalyzeFlags.File };
        foreach (var flag in AnalyzeFlags.All)
            command.Add(flag);
        ReadingOptions.AddTo(command);
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var options = AnalyzeFlags.Options(parsed);
        var analysis = parsed.GetValue(AnalyzeFlags.File) is { } path ? OfFile(parsed, path, options) : OfFleet(parsed, options);
        if (parsed.GetValue(CommonOptions.Html) is { } page)
            ReportFile.Write(page, PopulationPage.Of(analysis));

        AnalysisText.Warn(analysis);
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(analysis);
        else
            AnalysisText.Write(analysis);
    }

    private static Analysis OfFile(ParseResult parsed, string path, AnalysisOptions options)
    {
        var reading = ReadingOptions.For(parsed, path, null);
        using var stream = InputFiles.Open(path);
        var table = LifetimeTable.Read(stream, reading, AnalyzeFlags.Columns(parsed, reading.Mapping));
        return Analysis.Of(path == "-" ? "standard input" : Path.GetFileName(path), table.Groups, options) with
        {
            Rows = table.Rows,
            Cox = table.Covariates.Count > 0 ? CoxSummary.Of(table.Lives, table.Covariates) : null,
            Warnings = table.Warnings,
        };
    }

    private static Analysis OfFleet(ParseResult parsed, AnalysisOptions options)
    {
        using var fleet = StorageOptions.Open(parsed);
        var analysis = FleetAnalysis.Of(fleet.Store.History(parsed.GetValue(CommonOptions.AsOf) ?? fleet.Store.DataTime()), options);
        return analysis.Groups.Count > 0 ? analysis : throw new InputException(options.Component is { } component
            ? $"Neither the fleet file nor any work order names a component '{component}'. Names are case-sensitive; `survival analyze` lists them."
            : "There are no lives to analyze. Load work orders with `survival import --maintenance`, or name a lifetimes table.");
    }
}
