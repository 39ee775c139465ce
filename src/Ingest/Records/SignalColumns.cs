using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Records;

/// <summary>A column of a wide telemetry table that is read as a signal.</summary>
internal sealed class SignalColumn(int index, string name, bool isProven)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    /// <summary>False for a column that was empty in the first rows, and has shown no number since.</summary>
    public bool IsProven { get; set; } = isProven;
}

/// <summary>Chooses which of a wide table's further columns are signals.</summary>
internal static class SignalColumns
{
    private static readonly string[] Counting = ["id", "index", "row", "rowid", "rownumber", "recordid", "unnamed0", "indexlevel0"];

    public static SignalColumn[] Choose(Layout layout)
    {
        var (table, options) = (layout.Table, layout.Options);
        var listed = options.Fleet?.Signals ?? new Dictionary<string, SignalSettings>();
        List<string> known = [.. listed.Keys.Union(options.Fleet?.Components.Values.SelectMany(component => component.Signals ?? []) ?? [])];
        var identifiers = layout.Named([.. Counting, .. Vocabulary.Names(Vocabulary.Asset)]).ToList();
        List<SignalColumn> signals = [];
        List<string> texts = [], others = [];
        foreach (var column in layout.Rest)
        {
            var (header, name, cells) = (table.Columns[column], layout.NameOf(column, known), table.Profile(column));
            var isWanted = options.Mapping.Map.ContainsKey(name) || listed.GetValueOrDefault(name) is { Kind: not SignalKind.Ignore };
            if (name.Length == 0 && cells.Filled == 0)
                continue;
            if (!isWanted && cells.Filled > 0 && !cells.Mostly(cells.Numbers + cells.Switches))
                texts.Add(name.Length == 0 ? $"column {column + 1}" : header);
            else if (name.Length == 0 || (!isWanted && identifiers.Contains(column)))
                others.Add(name.Length == 0 ? $"column {column + 1}" : header);
            else
                signals.Add(new SignalColumn(column, Checked(name, header, options), isWanted || cells.Filled > 0));
        }

        if (signals.GroupBy(signal => signal.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException(
                $"{options.Source} has {twice.Count()} columns for the signal {Spelling.Quote(twice.Key)}. Rename or remove all but one.");
        if (signals.Count > Limits.SignalsPerAsset && options.IsRequest)
            throw new LimitException(
                $"{options.Source} has more columns than the limit of {Limits.SignalsPerAsset:N0} signals and event codes an asset.");
        if (texts.Count > 0)
            options.Tell($"Text columns are skipped: {Spelling.List(texts)}.");
        if (others.Count > 0)
            options.Tell($"Columns that only number or identify rows are skipped: {Spelling.List(others)}.");
        return [.. signals];
    }

    private static string Checked(string name, string header, ReadOptions options)
    {
        if (RecordChecks.Name(name, "signal") is { } fault)
            throw name.Length > Limits.NameLength
                ? new LimitException($"{options.Source}: {fault}")
                : new InputException($"{options.Source}: {fault}");
        var unit = header[Spelling.WithoutBrackets(header).Length..].Trim(' ', '(', ')', '[', ']');
        if (unit.Length > 0 && name != header && options.Fleet?.Signals.GetValueOrDefault(name)?.Unit is { } listed
            && Spelling.Key(unit) != Spelling.Key(listed))
            options.Tell($"The column {header} is read as {name}, whose unit in the fleet file is {listed}. Its values are not converted.");
        return Names.Of(name);
    }
}
