using System.CommandLine;
using Survival.Cli.Commands.Import;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Ingest.Feeds;
using Survival.Ingest.Records;
using Survival.Ingest.Survey;

namespace Survival.Cli.Commands;

internal static class InitCommand
{
    private const string StandardOutput = "-";

    private static readonly Option<string> Out =
        new("--out") { Description = "Where to write the draft; - is standard output.", HelpName = "file", DefaultValueFactory = _ => "fleet.yaml" };

    private static readonly Option<bool> Force = new("--force") { Description = "Replace the file if it exists." };

    public static Command Create()
    {
        var command = new Command("init", "Draft a commented fleet file from your data.")
        {
            ReadingOptions.Telemetry, ReadingOptions.Maintenance, ReadingOptions.Assets, Out, Force, CommonOptions.Json,
        };
        ReadingOptions.AddTo(command).WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var inputs = new InputSet(parsed);
        if (inputs.Files.Count == 0)
            throw new UsageException("Name your data with --telemetry, --maintenance or both.");
        inputs.Open(input => ReadingOptions.For(parsed, input.Path, fleet: null));
        var (data, unread) = (new DataSurvey(), new Tally());
        Terminal.WithProgress(progress =>
        {
            foreach (var batch in inputs.Batches(progress))
                data.Add(batch).Rejections.ForEach(unread.Count);
            return data;
        });

        if (unread.Reasons is [var first, ..])
            Terminal.Warn($"{Words.Count(unread.Rejected + unread.DroppedValues, "row")} could not be read in full. " +
                $"{first.File}, line {first.Line}: {first.Reason}");
        inputs.RequireUsableRows();
        var given =
            new FleetSettings { TimeZone = ReadingOptions.Zone(parsed) ?? "UTC", Mappings = Kept(ReadingOptions.Mapping(parsed), inputs.Files) };

        // A vendor's format fixes its signals' kinds and units. A table's column of the same name may be anything.
        var hasFeed = inputs.Files.Exists(file => file is { Kind: RecordKind.Telemetry, IsFeed: true });
        var draft = new FleetDraft(data, given, signal => hasFeed ? FeedSignals.Settings(signal) : null);
        foreach (var concern in DataQuality.Of(data, draft.Settings).Concerns)
            Terminal.Warn(concern);

        var path = parsed.GetValue(Out)!;
        if (path != StandardOutput)
            Save(draft.Yaml, path, parsed.GetValue(Force));
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { File = path == StandardOutput ? null : path, Fleet = draft.Settings });
        else if (path == StandardOutput)
            Console.Out.Write(draft.Yaml);
        else
            Describe(draft.Settings, path);
    }

    /// <summary>The flags as mappings, so that the same files import without them.</summary>
    private static Dictionary<string, FileMapping> Kept(FileMapping flags, List<InputFile> files) => files.GroupBy(file => file.Kind)
        .Select(kind => (Kind: Words.Of(kind.Key), Mapping: Mappings.Concerning(kind.Key, flags, [.. kind.SelectMany(file => file.Columns)])))
        .Where(kept => kept.Mapping is not null).ToDictionary(kept => kept.Kind, kept => kept.Mapping!);

    private static void Save(string yaml, string path, bool replace)
    {
        if (!replace && File.Exists(path) && File.ReadAllText(path) is { Length: > 0 } existing && existing != yaml)
            throw new InputException($"{path} exists, and may hold your costs. Name another file with --out, or pass --force to replace it.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, yaml);
    }

    private static void Describe(FleetSettings fleet, string path)
    {
        void List(string title, IEnumerable<string> names) => Terminal.WriteLine($"  {title,-11} {(names.Any() ? Spelling.List(names) : "none")}");
        Terminal.WriteLine($"Wrote {path}.");
        List("components", fleet.Components.Select(component => $"{component.Key} (by {component.Value.Clock})"));
        List("counters", fleet.Signals.Where(signal => signal.Value.Kind == SignalKind.Counter).Select(signal => signal.Key));
        List("conditions", fleet.Signals.Where(signal => signal.Value.Condition).Select(signal => signal.Key));
        List("gauges", fleet.Signals.Where(signal => signal.Value is { Kind: SignalKind.Gauge, Condition: false }).Select(signal => signal.Key));
        List("period", [Words.Duration(fleet.Period)]);
        Terminal.WriteLine($"The costs are placeholders. Fill in your own, then run `survival import --fleet {path}` with the same files.");
    }
}
