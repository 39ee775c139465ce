using System.CommandLine;
using System.Globalization;
using Survival.Contracts;
using Survival.Reports.Population;

namespace Survival.Cli.Commands.Analyze;

/// <summary>The flags of <c>analyze</c>, and which of them go together.</summary>
internal static class AnalyzeFlags
{
    public static readonly Argument<string?> File = new("file")
    {
        Description = "A table with one life or start-stop row a line, or - for standard input. Without it, the stored fleet is analyzed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Time = Flag("--time", "column", "The age at failure or when last seen. [default: time]");
    private static readonly Option<string> Event = Flag("--event", "column", "1 or failed for a failure; 0 or censored otherwise. [default: event]");
    private static readonly Option<string> Entry = Flag("--entry", "column", "The age at which observation began: late entry, or start-stop rows.");
    private static readonly Option<string> Until =
        Flag("--until", "column", "The failure lies in (time, until]. Empty is still running; equal is exact.");
    private static readonly Option<string> Group = Flag("--group", "column", "Analyze each value of this column, or asset attribute, apart.");
    private static readonly Option<string> Covariates = Flag("--covariates", "a,b", "Columns, or asset attributes, for a Cox regression.");
    private static readonly Option<string> Bandwidth =
        Flag("--bandwidth", "age", "One bandwidth for the kernel hazard. [default: chosen at each age]");
    private static readonly Option<string> At = Flag("--at", "age,age", "Also state survival at these ages.");
    private static readonly Option<string> From = Flag("--from", "age", "Also estimate survival among the lives that outlast this age.");
    private static readonly Option<string> PlannedCost = Flag("--planned-cost", "cost", "The whole cost of a replacement before failure.");
    private static readonly Option<string> FailureCost = Flag("--failure-cost", "cost", "The whole cost of a failure.");
    private static readonly Option<string> MaxAge = Flag("--max-age", "age", "A replacement age in force, to compare the best one with.");
    private static readonly Option<bool> FirstLife =
        new("--first-life") { Description = "Keep only each position's first life in the stored fleet." };

    private static readonly Option[] ForFiles = [Time, Event, Entry, Until];
    private static readonly Option[] ForFleets = [FirstLife, CommonOptions.Component, CommonOptions.AsOf];

    public static Option[] All =>
        [.. ForFiles, Group, Covariates, PlannedCost, FailureCost, MaxAge, At, From, Bandwidth, .. ForFleets, CommonOptions.Html, CommonOptions.Json];

    public static AnalysisOptions Options(ParseResult parsed)
    {
        var file = parsed.GetValue(File);
        if (file is ['-', _, ..] && !System.IO.File.Exists(file))
            throw new UsageException($"There is no flag '{file}'.");
        if ((file is null ? ForFiles : ForFleets).FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false }) is { } misplaced)
            throw new UsageException(file is null
                ? $"{misplaced.Name} names a column, so it needs a file."
                : $"{misplaced.Name} is for the stored fleet, not for a file.");

        var (planned, failure) = (Number(parsed, PlannedCost), Number(parsed, FailureCost));
        if (planned is null != failure is null)
            throw new UsageException("Give both --planned-cost and --failure-cost.");
        if (file is not null && planned is null && parsed.GetValue(MaxAge) is not null)
            throw new UsageException("--max-age needs --planned-cost and --failure-cost.");

        return new AnalysisOptions
        {
            Bandwidth = Number(parsed, Bandwidth),
            Ages = [.. List(parsed, At).Select(age => Number(age, At))],
            FromAge = Number(parsed, From),
            Costs = planned is null ? null : new Costs(planned.Value, failure!.Value),
            MaxAge = Number(parsed, MaxAge),
            Component = parsed.GetValue(CommonOptions.Component),
            FirstLifeOnly = parsed.GetValue(FirstLife),
            GroupBy = parsed.GetValue(Group),
            Covariates = List(parsed, Covariates),
        };
    }

    /// <summary>--map and --set work here as they do for <c>import</c>.</summary>
    public static LifetimeColumns Columns(ParseResult parsed, FileMapping mapping)
    {
        string[] fields = ["time", "event", "entry", "until", "group"];
        if (mapping.Map.Keys.Except(fields).FirstOrDefault() is { } unknown)
            throw new UsageException($"A lifetimes table has no field '{unknown}' to map. It has: {string.Join(", ", fields)}.");
        if (mapping.Set.Keys.Any(field => field != "event"))
            throw new UsageException("In a lifetimes table, --set can supply only the event, as in --set event=failed.");

        string? Named(Option<string> flag) => parsed.GetValue(flag) ?? mapping.Map.GetValueOrDefault(flag.Name[2..]);
        var setEvent = mapping.Set.GetValueOrDefault("event");
        var eventColumn = Named(Event) ?? (Named(Until) is null && setEvent is null ? "event" : null);
        return new LifetimeColumns(Named(Time) ?? "time", eventColumn, setEvent, Named(Entry), Named(Until), Named(Group), List(parsed, Covariates));
    }

    private static Option<string> Flag(string name, string value, string description) => new(name) { Description = description, HelpName = value };

    private static string[] List(ParseResult parsed, Option<string> flag) =>
        [.. (parsed.GetValue(flag) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Distinct()];

    private static double? Number(ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) is { } text ? Number(text, flag) : null;

    private static double Number(string text, Option flag) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
        && (number > 0 || (number == 0 && (flag == At || flag == From)))
            ? number
            : throw new UsageException($"{flag.Name} must be a number above 0, such as 1250.5, not '{text}'.");
}
