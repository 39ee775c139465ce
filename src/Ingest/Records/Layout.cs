using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Which column holds which field: the one that is mapped, else the one of that name, else one of a usual name.</summary>
internal sealed class Layout(Table table, RecordKind kind, ReadOptions options)
{
    private readonly OrderedDictionary<string, int> _columns = [];

    public Table Table => table;

    public ReadOptions Options => options;

    public IReadOnlyDictionary<string, int> Columns => _columns;

    /// <summary>The columns that no field has taken.</summary>
    public IEnumerable<int> Rest => Enumerable.Range(0, table.Columns.Count).Where(column => !_columns.ContainsValue(column));

    public string? Constant(string field) => options.Mapping.Set.GetValueOrDefault(field);

    public int Mapped(string field) => options.Mapping.Map.TryGetValue(field, out var name) ? table.Find(name) : -1;

    /// <summary>The free columns with one of a field's usual names, likeliest first.</summary>
    public IEnumerable<int> Usual(string field) => Named(Vocabulary.Names(field));

    public IEnumerable<int> Named(IReadOnlyList<string> keys)
    {
        var mapped = options.Mapping.Map.Keys.Select(Mapped).ToList();
        var free = Rest.Except(mapped).ToLookup(column => Spelling.Key(Spelling.WithoutBrackets(table.Columns[column])));
        return keys.SelectMany(key => free[key]);
    }

    /// <summary>A field's column, or -1. A constant keeps guesses out, but not a column that is mapped or has the field's own name.</summary>
    public int Find(string field, Func<int, bool>? suits = null)
    {
        if (Mapped(field) is >= 0 and var mapped)
            return mapped;
        if (table.Find(field) is >= 0 and var own && Named([Spelling.Key(field)]).Contains(own))
            return own;
        return Constant(field) is null ? Usual(field).Where(suits ?? (_ => true)).DefaultIfEmpty(-1).First() : -1;
    }

    public int Take(string field, int column)
    {
        if (column >= 0)
            _columns[field] = column;
        return column;
    }

    /// <summary>Takes a column of names, which may be absent.</summary>
    public NameColumn Names(string field, int column, Func<string, string>? respell = null) =>
        new(table, Take(field, column), field, Constant(field), respell);

    public int Require(string field, int column) => column >= 0 || Constant(field) is not null ? Take(field, column) : throw Missing(field);

    public MissingColumnException Missing(string field)
    {
        var named = options.Mapping.Map.TryGetValue(field, out var name) ? $" There is no column {Spelling.Quote(name)}." : "";
        var constant = field switch
        {
            Vocabulary.Time => "",
            Vocabulary.Action => ", or if every row is alike, give it with --set action=failure or --set action=planned",
            _ => $", or give one for every row with --set {field}=VALUE",
        };
        return new MissingColumnException(
            $"{options.Source} has no column for the {field} of its {(kind == RecordKind.Assets ? "records" : Words.Of(kind))}.{named} " +
            $"Its columns are {Spelling.List(table.Columns.Where(column => column.Length > 0), 30)}. Name it with --map {field}=COLUMN{constant}.");
    }

    /// <summary>The name of a signal or attribute: as mapped, else as the fleet file spells it, else as the header does.</summary>
    public string NameOf(int column, IReadOnlyCollection<string> known)
    {
        var name = table.Columns[column];
        if (options.Mapping.Map.Keys.FirstOrDefault(own => Vocabulary.Field(own) is null && Mapped(own) == column) is { } mapped)
            return mapped;
        if ((Spelling.Match(name, known) ?? Spelling.Match(Spelling.WithoutBrackets(name), known)) is { } listed
            && (listed == name || !table.Columns.Contains(listed)))
            return listed;

        // A header wholly in capitals comes from a system that has no lower case, so its case says nothing.
        return table.Columns.Any(other => other.Any(char.IsLower)) ? name : name.ToLowerInvariant();
    }

    /// <summary>Says what was recognised, unless every column has its field's own name.</summary>
    public void Tell()
    {
        var recognised = _columns.Where(field => Spelling.Key(field.Key) != Spelling.Key(table.Columns[field.Value])).ToList();
        if (recognised.Count > 0)
            options.Tell($"Recognised {string.Join(", ", recognised.Select(field => $"{field.Key} = {table.Columns[field.Value]}"))}.");
    }
}

/// <summary>A table lacks a field that its records need.</summary>
internal sealed class MissingColumnException(string message) : InputException(message);
