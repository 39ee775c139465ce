using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Fleet;

/// <summary>Writes fleet settings as YAML, leaving out what is the default.</summary>
internal static partial class FleetWriter
{
    private const int CommentColumn = 46;

    /// <param name="commentOn">The comment for a dotted path such as <c>components.engine.clock</c>, or null.</param>
    public static string Write(FleetSettings fleet, Func<string, string?> commentOn)
    {
        var yaml = new StringBuilder();
        void Line(string? value, params string[] path)
        {
            if (value is null)
                return;
            var line = $"{new string(' ', 2 * (path.Length - 1))}{Text(path[^1])}: {value}".TrimEnd();
            var comment = commentOn(string.Join('.', path))?.ReplaceLineEndings(" ");
            yaml.Append(comment is null ? line : $"{line.PadRight(CommentColumn)}  # {comment}").Append('\n');
        }

        Line(Durations.Write(fleet.Period), "period");
        Line(Text(fleet.TimeZone), "timeZone");
        Line(fleet.SilentAfter is { } silence ? Durations.Write(silence) : null, "silentAfter");
        Line(fleet.Signals.Count > 0 ? "" : null, "signals");
        foreach (var (name, signal) in fleet.Signals)
            Line(Signal(signal), "signals", name);
        Line(fleet.Components.Count > 0 ? "" : null, "components");
        foreach (var (name, component) in fleet.Components)
        {
            Line("", "components", name);
            foreach (var (key, value) in Component(component))
                Line(value, "components", name, key);
        }

        Line(fleet.Mappings.Count > 0 ? "" : null, "mappings");
        foreach (var (kind, mapping) in fleet.Mappings)
        {
            var settings = Mapping(mapping);
            Line(settings.Any(setting => setting.Value is not null) ? "" : "{}", "mappings", kind);
            foreach (var (key, value) in settings)
                Line(value, "mappings", kind, key);
        }

        return yaml.ToString();
    }

    private static string? Signal(SignalSettings signal) => Map(
    [
        ("kind", Words.Of(signal.Kind)),
        ("unit", Text(signal.Unit)),
        ("maxPerHour", Number(signal.MaxPerHour)),
        ("highRate", Number(signal.HighRate)),
        ("range", signal.Range is { } range ? List([Number(range.Minimum), Number(range.Maximum)]) : null),
        ("bins", signal.Bins.Count > 0 ? List(signal.Bins.Select(edge => Number(edge))) : null),
        ("condition", signal.Condition ? "true" : null),
    ]);

    private static (string Key, string? Value)[] Component(ComponentSettings component) =>
    [
        ("clock", Text(component.Clock)),
        ("costs", Map(
        [
            ("planned", Number(component.Costs.Planned)),
            ("failure", Number(component.Costs.Failure)),
            ("downtimePerHour", UnlessZero(component.Costs.DowntimePerHour)),
            ("plannedDowntimeHours", UnlessZero(component.Costs.PlannedDowntimeHours)),
            ("failureDowntimeHours", UnlessZero(component.Costs.FailureDowntimeHours)),
        ])),
        ("leadTime", Number(component.LeadTime)),
        ("warnAhead", Number(component.WarnAhead)),
        ("maxAge", Number(component.MaxAge)),
        ("model", component.Model == "auto" ? null : component.Model),
        ("signals", component.Signals is { } signals ? List(signals.Select(Text)) : null),
        ("appliesTo", Map(component.AppliesTo.Select(wanted => (wanted.Key, (string?)List(wanted.Value.Select(Text)))))),
        ("positions", component.Positions.Count > 0 ? List(component.Positions.Select(Text)) : null),
    ];

    private static (string Key, string? Value)[] Mapping(FileMapping mapping) =>
    [
        ("map", Map(mapping.Map.Select(pair => (pair.Key, Text(pair.Value))))),
        ("set", Map(mapping.Set.Select(pair => (pair.Key, Text(pair.Value))))),
        ("actions", Map(mapping.Actions.Select(pair => (pair.Key, Text(pair.Value))))),
        ("dateOrder", mapping.DateOrder),
        ("decimalMark", mapping.DecimalMark),
        ("encoding", Text(mapping.Encoding)),
        ("sheet", Text(mapping.Sheet)),
    ];

    private static string? Map(IEnumerable<(string Key, string? Value)> pairs) =>
        string.Join(", ", pairs.Where(pair => pair.Value is not null).Select(pair => $"{Text(pair.Key)}: {pair.Value}")) is { Length: > 0 } inner
            ? $"{{ {inner} }}"
            : null;

    private static string List(IEnumerable<string?> items) => $"[{string.Join(", ", items)}]";

    private static string? Number(double? value) => value?.ToString("R", CultureInfo.InvariantCulture);

    private static string? UnlessZero(double value) => value == 0 ? null : Number(value);

    private static string? Text(string? text) =>
        text is null || (Plain().IsMatch(text) && text != "null") ? text : $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char character) => character switch
    {
        '"' or '\\' => $"\\{character}",
        < ' ' or (>= '\u007F' and <= '\u00A0') or '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE' => $"\\u{(int)character:X4}",
        _ => character.ToString(),
    };

    [GeneratedRegex(@"\A[\p{L}\p{N}_°]([\p{L}\p{N}_°/.+ -]*[\p{L}\p{N}_])?\z")]
    private static partial Regex Plain();
}
