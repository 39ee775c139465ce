using System.CommandLine;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Ingest;
using Survival.Ingest.Cells;
using Survival.Ingest.Feeds;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Cli;

/// <summary>The flags that settle what a file does not show by itself. They mean the same in every command that reads files.</summary>
internal static class ReadingOptions
{
    public static readonly Option<string[]> Telemetry = Files("--telemetry", "Readings, with a column a signal or a row a value.");

    public static readonly Option<string[]> Maintenance = Files("--maintenance", "Work orders: failures, planned replacements, installations.");

    public static readonly Option<string[]> Assets = Files("--assets", "Assets, with their dates in service and their attributes.");

    private static readonly Option<string[]> Map = Pairs("--map", "field=column,…", "Name a field's column, such as asset=machineID,time=datetime.");
    private static readonly Option<string[]> Set = Pairs("--set", "field=value,…", "Supply a field that the file lacks, such as action=failure.");

    private static readonly Option<string[]> Actions =
        Pairs("--actions", "word=action,…", "Say what the file's action words mean, such as PM01=failure,PM02=planned,*=ignore.");

    private static readonly Option<string> Format = new("--format")
    {
        Description = "The telemetry's vendor format: iso15143, rfms or traccar. [default: found from the content]",
        HelpName = "name",
    };

    private static readonly Option<string> DateOrder =
        new Option<string>("--date-order") { Description = "How to read 01/02/2026, where the file does not show it." }
            .AcceptOnlyFromAmong("dmy", "mdy", "ymd");

    private static readonly Option<string> DecimalMark =
        new Option<string>("--decimal") { Description = "The decimal mark, where the file does not show it." }.AcceptOnlyFromAmong("point", "comma");

    private static readonly Option<string> Encoding =
        new("--encoding") { Description = "The encoding of a file that is not Unicode.", HelpName = "name" };
    private static readonly Option<string> Sheet = new("--sheet") { Description = "The sheet to read from a workbook.", HelpName = "name" };

    private static readonly Option<string> TimeZone =
        new("--time-zone") { Description = "The zone of times written without one. [default: the fleet file's, or UTC]", HelpName = "zone" };

    /// <summary>Every flag, for a command that reads records.</summary>
    public static Command AddTo(Command command)
    {
        foreach (var option in new Option[] { Map, Set, Actions, Format })
            command.Add(option);
        return AddFormatTo(command);
    }

    /// <summary>The flags about a file's form, for a command that names its own columns.</summary>
    public static Command AddFormatTo(Command command)
    {
        foreach (var option in new Option[] { DateOrder, DecimalMark, Encoding, Sheet, TimeZone })
            command.Add(option);
        return command;
    }

    public static ReadOptions For(ParseResult parsed, string path, FleetSettings? fleet) => new(
        InputFiles.NameOf(path), TimeProvider.System.GetUtcNow())
    {
        Fleet = Zone(parsed) is { } zone ? (fleet ?? new FleetSettings()) with { TimeZone = zone } : fleet,
        Mapping = Mapping(parsed),
        Format = VendorFormat(parsed),
        Notice = Terminal.Notice,
    };

    public static string? Zone(ParseResult parsed) =>
        parsed.GetValue(TimeZone) is { } name ? LocalTimes.Find(name)?.Id ?? throw new UsageException(LocalTimes.Unknown(name)) : null;

    public static FileMapping Mapping(ParseResult parsed)
    {
        if (parsed.GetValue(Encoding) is { } encoding && TextEncodings.Find(encoding) is null)
            throw new UsageException(TextEncodings.Unknown(encoding));
        return new FileMapping
        {
            Map = Read(parsed, Map),
            Set = Read(parsed, Set),
            Actions = Read(parsed, Actions).ToDictionary(pair => pair.Key, pair => Spelling.Match(pair.Value, ActionWords.Targets)
                ?? throw new UsageException($"--actions: '{pair.Value}' is not an action. Use one of {string.Join(", ", ActionWords.Targets)}.")),
            DateOrder = parsed.GetValue(DateOrder),
            DecimalMark = parsed.GetValue(DecimalMark),
            Encoding = parsed.GetValue(Encoding),
            Sheet = parsed.GetValue(Sheet),
        };
    }

    private static string? VendorFormat(ParseResult parsed) =>
        parsed.GetValue(Format) is { } name ? FeedFormats.Find(name) is null ? throw new UsageException(FeedFormats.Unknown(name)) : name : null;

    private static Option<string[]> Files(string name, string what) => new(name)
    {
        Description = $"{what} Files, folders or patterns; - is standard input.",
        HelpName = "file…",
        AllowMultipleArgumentsPerToken = true,
    };

    private static Option<string[]> Pairs(string name, string form, string description) =>
        new(name) { Description = description, HelpName = form, AllowMultipleArgumentsPerToken = true };

    /// <summary>A comma begins another pair only if an equals sign follows, so a column may be called "Hours, total".</summary>
    private static Dictionary<string, string> Read(ParseResult parsed, Option<string[]> option)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var argument in parsed.GetValue(option) ?? [])
        {
            string? key = null;
            foreach (var part in argument.Split(','))
            {
                var halves = part.Split('=', 2, StringSplitOptions.TrimEntries);
                if (halves is [_] && key is not null)
                    pairs[key] += "," + part;
                else if (halves is not [{ Length: > 0 } name, { Length: > 0 } value])
                    throw new UsageException($"{option.Name} takes {option.HelpName}, not '{argument}'.");
                else if (!pairs.TryAdd(key = name, value))
                    throw new UsageException($"{option.Name} gives '{name}' twice.");
            }
        }

        return pairs;
    }
}
