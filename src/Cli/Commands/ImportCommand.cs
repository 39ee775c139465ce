using System.CommandLine;
using Survival.Cli.Commands.Import;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Ingest.Survey;
using Survival.Pipeline;

namespace Survival.Cli.Commands;

internal static class ImportCommand
{
    private static readonly Option<string[]> CmapssFiles =
        new("--cmapss") { Description = "A NASA C-MAPSS file.", HelpName = "file…", AllowMultipleArgumentsPerToken = true };

    private static readonly Option<bool> Running = new("--running") { Description = "The C-MAPSS units were still working at their last cycle." };
    private static readonly Option<bool> Strict = new("--strict") { Description = "Exit with 1 if anything is rejected." };
    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Store nothing. Report what would happen, and the data's quality." };

    public static Command Create()
    {
        var command = new Command("import", "Load files through the pipeline and score them.")
        {
            CommonOptions.Fleet, ReadingOptions.Telemetry, ReadingOptions.Maintenance, ReadingOptions.Assets, CmapssFiles,
            Running, Strict, DryRun, CommonOptions.Json,
        };
        ReadingOptions.AddTo(command).WithStorage().SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        using var inputs = new InputSet(parsed);
        var cmapss = InputFiles.Expand(parsed.GetValue(CmapssFiles));
        var (running, isDryRun) = (parsed.GetValue(Running), parsed.GetValue(DryRun));
        if (running && cmapss.Count == 0)
            throw new UsageException("--running goes with --cmapss.");
        inputs.Files.AddRange(
            cmapss.Select(path => new InputFile(path, RecordKind.Telemetry) { Format = (stream, options) => Cmapss.Read(stream, options, running) }));
        var given = parsed.GetValue(CommonOptions.Fleet) is { } file ? FleetFile.Load(file, cmapss.Count > 0 ? Cmapss.Fleet.Signals : null) : null;
        if (given is null && inputs.Files.Count == 0)
            throw new UsageException("Name something to import, with --telemetry, --maintenance, --assets, --cmapss or --fleet.");

        using var storage = StorageOptions.Open(parsed, isDryRun ? WhenMissing.UseTemporary : WhenMissing.Create);
        var stored = storage.Store.Fleet();
        given ??= cmapss.Count > 0 ? WithCmapss(stored) : null;
        inputs.Open(input => ReadingOptions.For(parsed, input.Path, given ?? stored));
        var survey = isDryRun ? new DataSurvey() : null;
        var tally = Terminal.WithProgress(progress => storage.Pipeline.Import(
            inputs.Batches(progress).Select(batch => survey?.Add(batch) ?? batch),
            new ImportOptions { Fleet = given, DryRun = isDryRun, Progress = progress }));

        var report = new ImportReport(tally, survey is null ? null : DataQuality.Of(survey, given ?? stored));
        if (parsed.GetValue(CommonOptions.Json))
            report.WriteJson();
        else
            report.Write(inputs.Files.Count == 0 ? parsed.GetValue(CommonOptions.Fleet) : null);
        inputs.RequireUsableRows();
        if ((given ?? stored) is not { Components.Count: > 0 } && !isDryRun)
            Terminal.Notice("Nothing is scored until a fleet file names the components. `survival init` drafts one.");
        if (parsed.GetValue(Strict) && (tally.Rejected > 0 || inputs.Files.Any(input => input.HasRejection)))
            throw new InputException($"Something was rejected, and --strict is set.{(isDryRun ? "" : " The sound rows were stored.")}");
        return CommandRunner.Done;
    }

    /// <summary>The settings to store for C-MAPSS, or null if the stored ones cover it. Nothing that is stored is lost.</summary>
    private static FleetSettings? WithCmapss(FleetSettings? stored) => stored switch
    {
        null => Cmapss.Fleet,
        _ when Cmapss.Fleet.Components.Keys.All(stored.Components.ContainsKey) => null,
        _ => stored with
        {
            Signals = stored.Signals.UnionBy(Cmapss.Fleet.Signals, signal => signal.Key).ToDictionary(),
            Components = stored.Components.Concat(Cmapss.Fleet.Components).ToDictionary(),
        },
    };
}
