using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Fleet;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest;

/// <summary>Reads, checks and writes the fleet file. Every mistake is an <see cref="InputException"/> with its line.</summary>
internal static class FleetFile
{
    public static readonly string[] Models = ["auto", "age", "cox", "boosted", "svr", "svc-cox", "neural"];

    /// <param name="implied">Signals that the file need not list, because the format of the data fixes them.</param>
    public static FleetSettings Load(string path, IReadOnlyDictionary<string, SignalSettings>? implied = null)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name the fleet file itself.");
        if (!File.Exists(path))
            throw new InputException($"The fleet file {path} does not exist. `survival init` drafts one from your data.");
        using var file = File.OpenRead(path);
        return Parse(TextEncodings.ReadAll(file, path, 4 * Limits.RecordBytes), path, implied);
    }

    public static FleetSettings Parse(string yaml, string source, IReadOnlyDictionary<string, SignalSettings>? implied = null)
    {
        var root = YamlValue.Load(yaml, source).Keys("period", "timeZone", "silentAfter", "signals", "components", "mappings");
        var signals = Named(root["signals"], "signal", Signal);
        foreach (var (name, signal) in implied ?? new Dictionary<string, SignalSettings>())
            signals.TryAdd(name, signal);
        return new FleetSettings
        {
            Period = root["period"] is { } period ? Period(period) : TimeSpan.FromDays(1),
            TimeZone = root["timeZone"] is { } zone ? Zone(zone) : "UTC",
            SilentAfter = root["silentAfter"]?.Duration(),
            Signals = signals,
            Components = Named(root["components"], "component", component => Component(component, signals)),
            Mappings = Mappings(root["mappings"]),
        };
    }

    /// <summary>YAML that <see cref="Parse"/> reads back as the same settings.</summary>
    public static string Write(FleetSettings fleet) => FleetWriter.Write(fleet, _ => null);

    private static Dictionary<string, T> Named<T>(YamlValue? section, string what, Func<YamlValue, T> read) =>
        (section?.Entries() ?? []).ToDictionary(
            entry => entry.Key, entry => RecordChecks.Name(entry.Key, what) is { } fault ? throw entry.Mistake(fault) : read(entry));

    private static TimeSpan Period(YamlValue value) => value.Duration() is var period && period.TotalMinutes >= 1 && period.TotalDays <= 30
        ? period
        : throw value.Mistake($"period must be from 1m to 30d, not {value.Text()}.");

    private static string Zone(YamlValue value) => LocalTimes.Find(value.Text())?.Id ?? throw value.Mistake(LocalTimes.Unknown(value.Text()));

    private static SignalSettings Signal(YamlValue value)
    {
        if (value.IsText)
            return new SignalSettings { Kind = Kind(value) };

        var keys = value.Keys("kind", "unit", "maxPerHour", "highRate", "range", "bins", "condition");
        var signal = new SignalSettings
        {
            Kind = keys["kind"] is { } kind ? Kind(kind) : SignalKind.Gauge,
            Unit = keys["unit"]?.Text(),
            MaxPerHour = keys["maxPerHour"]?.Positive(),
            HighRate = keys["highRate"]?.Positive(),
            Range = keys["range"] is { } range ? Range(range) : null,
            Bins = keys["bins"] is { } bins ? Bins(bins) : [],
            Condition = keys["condition"]?.Boolean() ?? false,
        };
        if (keys["kind"] is null && (keys["maxPerHour"] ?? keys["highRate"]) is { } rate)
            throw rate.Mistake($"{rate.Key} is for counters. Add `kind: counter` to {value.Key}, or remove it.");
        if (signal is { Kind: SignalKind.Counter, Condition: true })
            throw keys["condition"]!.Mistake($"an operating condition must be a gauge, and {value.Key} is a counter.");
        return signal;
    }

    private static SignalKind Kind(YamlValue value) => Words.Parse<SignalKind>(value.OneOf("gauge", "counter", "ignore"))!.Value;

    private static SignalRange Range(YamlValue value) =>
        value.Items().Select(item => item.Number()).ToList() is [var minimum, var maximum] && minimum < maximum
            ? new SignalRange(minimum, maximum)
            : throw value.Mistake("range must be the lowest and then the highest value, such as [-40, 150].");

    private static List<double> Bins(YamlValue value)
    {
        const int MostEdges = 255;
        var edges = value.Items().Select(item => item.Number()).ToList();
        return edges.Count <= MostEdges && edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second)
            ? edges
            : throw value.Mistake($"bins must be at most {MostEdges} edges in ascending order, such as [80, 90, 100].");
    }

    private static ComponentSettings Component(YamlValue value, Dictionary<string, SignalSettings> signals)
    {
        var keys = value.Keys("clock", "costs", "leadTime", "warnAhead", "maxAge", "model", "signals", "appliesTo", "positions");
        return new ComponentSettings
        {
            Clock = keys["clock"] is { } clock ? Clock(clock, signals) : ComponentSettings.Calendar,
            Costs = Costs(keys["costs"] ?? throw value.Mistake($"{value.Key} needs costs, such as `costs: {{ planned: 1000, failure: 8000 }}`.")),
            LeadTime = keys["leadTime"]?.NotNegative() ?? 0,
            WarnAhead = keys["warnAhead"]?.NotNegative(),
            MaxAge = keys["maxAge"]?.Positive(),
            Model = keys["model"]?.OneOf(Models) ?? "auto",
            Signals = keys["signals"]?.Names().Select(name => Spelling.Match(name, signals.Keys) ?? name).ToList(),
            AppliesTo = Named<IReadOnlyList<string>>(
                keys["appliesTo"], "attribute", wanted =>
                    wanted.Names() is [_, ..] names ? names : throw wanted.Mistake($"{wanted.Key} needs a value.")),
            Positions = keys["positions"]?.Names() ?? [],
        };
    }

    private static string Clock(YamlValue value, Dictionary<string, SignalSettings> signals)
    {
        var counters = signals.Where(signal => signal.Value.Kind == SignalKind.Counter).Select(signal => signal.Key).ToList();
        return Spelling.Match(value.Text(), [ComponentSettings.Calendar, .. counters]) ?? throw value.Mistake(
            $"the clock {Spelling.Quote(value.Text())} is not a counter. Use {string.Join(" or ", counters.Append(ComponentSettings.Calendar))}, " +
            $"or add `{value.Text()}: {{ kind: counter }}` under signals.");
    }

    private static Costs Costs(YamlValue value)
    {
        var keys = value.Keys("planned", "failure", "downtimePerHour", "plannedDowntimeHours", "failureDowntimeHours");
        double Required(string key) => keys[key]?.NotNegative() ?? throw value.Mistake($"costs.{key} is missing. Give it as a number.");
        var costs = new Costs(Required("planned"), Required("failure"))
        {
            DowntimePerHour = keys["downtimePerHour"]?.NotNegative() ?? 0,
            PlannedDowntimeHours = keys["plannedDowntimeHours"]?.NotNegative() ?? 0,
            FailureDowntimeHours = keys["failureDowntimeHours"]?.NotNegative() ?? 0,
        };
        return costs is { PlannedTotal: > 0, FailureTotal: > 0 }
            ? costs
            : throw value.Mistake("costs.planned and costs.failure must each be above 0, with their downtime.");
    }

    private static Dictionary<string, FileMapping> Mappings(YamlValue? value)
    {
        var kinds = value?.Keys([.. Enum.GetValues<RecordKind>().Select(Words.Of)]) ?? [];
        return kinds.Where(kind => kind.Value is not null).ToDictionary(kind => kind.Key, kind => Mapping(kind.Value!));
    }

    private static FileMapping Mapping(YamlValue value)
    {
        var keys = value.Keys("map", "set", "actions", "dateOrder", "decimalMark", "encoding", "sheet");
        if (keys["encoding"] is { } encoding && TextEncodings.Find(encoding.Text()) is null)
            throw encoding.Mistake(TextEncodings.Unknown(encoding.Text()));
        return new FileMapping
        {
            Map = Named(keys["map"], "field", column => column.Text()),
            Set = Named(keys["set"], "field", constant => constant.Text()),
            Actions = Named(keys["actions"], "word", action => action.OneOf(ActionWords.Targets)),
            DateOrder = keys["dateOrder"]?.OneOf("dmy", "mdy", "ymd"),
            DecimalMark = keys["decimalMark"]?.OneOf("point", "comma"),
            Encoding = keys["encoding"]?.Text(),
            Sheet = keys["sheet"]?.Text(),
        };
    }
}
