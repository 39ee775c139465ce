using System.Text.Unicode;
using Survival.Core;
using Survival.Ingest.Cells;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>What a cell turned out to hold.</summary>
internal enum Cell
{
    Value,

    /// <summary>Nothing, or a word for nothing such as NA.</summary>
    Empty,
    Invalid,
}

/// <summary>A header and a stream of rows, from any format, with numbers and times read by the conventions that the file itself shows.</summary>
internal sealed class Table : IDisposable
{
    private readonly Content _content;
    private readonly ReadOptions _options;
    private readonly Func<IRows> _open;
    private readonly TableShape _shape;
    private readonly RowFilter _filter;
    private readonly NumberColumns _numbers;
    private readonly ColumnProfile?[] _profiles;
    private readonly Dictionary<int, TimeColumn> _times = [];
    private readonly HashSet<string> _told = [];
    private IRows? _rows;

    /// <param name="isKnown">Whether a column's name is one that the caller expects. It helps to find the header and the sheet.</param>
    public Table(Content content, ReadOptions options, Func<string, bool> isKnown)
    {
        (_content, _options) = (content, options);
        Separator = content.Format == ContentFormat.Delimited ? (char)Separators.Find(content.Head) : '\0';
        (_open, _shape) = TableSearch.Find(content, (byte)Separator, options, isKnown);
        var header = _shape.Header!;
        Row = header;
        Columns = [.. Enumerable.Range(0, header.Width)
            .Select(column => Text(column).TrimStart('#', ' ') is { Length: > 0 } name ? name : Text(column))];
        Row = new Row();

        var quiet = new RowFilter(header, _shape.Top, _ => { });
        Sample = [.. _shape.Top.Where(row => row.Fault is null && row.Width <= header.Count && quiet.IsRecord(row))];
        _filter = new RowFilter(header, _shape.Top, text => TellOnce(text, "totals"));
        _profiles = new ColumnProfile[Columns.Count];
        _numbers = new NumberColumns(this, options);
        if (_shape.RowsAbove > (_shape.HasUnits ? 2 : 1))
            options.Tell($"The header is on line {header.Line}. What is above it is skipped.");
        if (_shape.HasUnits)
            options.Tell("The row of units under the header is skipped.");
    }

    /// <summary>The header's names. A column without one has an empty name.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The first few hundred records.</summary>
    public IReadOnlyList<Row> Sample { get; }

    /// <summary>What separates the cells of a text file, or NUL.</summary>
    public char Separator { get; }

    public bool IsJson => _content.Format == ContentFormat.Json;

    /// <summary>The row that was read last.</summary>
    public Row Row { get; }

    public long Line => Row.Line;

    /// <summary>Why the row's cells cannot be trusted, or null.</summary>
    public string? Fault => Row.Fault;

    /// <param name="expectedColumns">Names that help to find the header.</param>
    public static Table Open(Stream stream, ReadOptions options, params string[] expectedColumns)
    {
        var content = new Content(stream, options);
        try
        {
            return new Table(content, options, name => Spelling.Match(name, expectedColumns) is not null);
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    /// <summary>The column of this name, whatever its case, spacing or unit in brackets; or -1.</summary>
    public int Find(string name)
    {
        var key = Spelling.Key(name);
        Func<string, bool>[] tests =
            [other => other == name, other => Spelling.Key(other) == key, other => Spelling.Key(Spelling.WithoutBrackets(other)) == key];
        foreach (var matches in tests)
        {
            var found = Enumerable.Range(0, Columns.Count).Where(column => matches(Columns[column])).ToList();
            if (found.Skip(1).Any(other => Sample.Any(row => !row[other].SequenceEqual(row[found[0]]))))
                throw new InputException($"{_options.Source} has {found.Count} columns named {Spelling.Quote(name)}. Rename or remove all but one.");
            if (found.Count > 0)
                return found[0];
        }

        return -1;
    }

    public ColumnProfile Profile(int column) => _profiles[column] ??= new ColumnProfile(Sample, column);

    public bool Read() => Read(_rows ??= OpenAtData(), Row);

    /// <summary>Every sound record from the start, without disturbing <see cref="Read()"/>. Each row is valid until the next.</summary>
    public IEnumerable<Row> Scan()
    {
        using var rows = OpenAtData();
        for (var row = new Row(); Read(rows, row);)
        {
            if (row.Fault is null)
                yield return row;
        }
    }

    /// <summary>The cell as text. A number from a typed format is spelt as a text file would have it: 1, not 1.0.</summary>
    public string Text(int column)
    {
        var cell = Row[column];
        if (Row.IsNative(column))
            return NameText.OfNumber(cell);
        if (!Utf8.IsValid(cell))
        {
            const string Remedy = "Save it as UTF-8, or name its encoding with --encoding, such as windows-1250, shift_jis or gbk.";
            if (!NameText.LooksWestern(cell))
                throw new InputException($"{_options.Source}, line {Line}: the text is not UTF-8. {Remedy}");
            TellOnce($"The text is not UTF-8, and is read as Windows-1252: {Spelling.Quote(Row.Text(column))} on line {Line}. " +
                $"Is that wrong? {Remedy}", "encoding");
        }

        return NameText.Unguard(Row.Text(column));
    }

    /// <summary>NaN and the infinities are values.</summary>
    public Cell Number(int column, out double value) => _numbers.Read(Row, column, out value);

    /// <summary>Reads the column's first numbers ahead of time, so that a doubt about their decimal mark is raised before any row is used.</summary>
    public void SettleNumbers(int column)
    {
        foreach (var row in Sample)
            _numbers.Read(row, column, out _);
    }

    public Cell Time(int column, out long utcTicks)
    {
        if (!_times.TryGetValue(column, out var times))
            _times[column] = times = new TimeColumn(this, _options, column);
        var cell = times.Read(Row, out var utc);
        utcTicks = utc.Earlier;
        return cell;
    }

    /// <param name="topic">What the notice is about, where its text varies.</param>
    public void TellOnce(string text, string? topic = null)
    {
        if (_told.Add(topic ?? text))
            _options.Tell(text);
    }

    public void Dispose()
    {
        _rows?.Dispose();
        _content.Dispose();
    }

    private IRows OpenAtData()
    {
        var (rows, row) = (_open(), new Row());
        for (var passed = 0; passed < _shape.RowsAbove && rows.Read(row);)
            passed += row.Width > 0 || row.Fault is not null ? 1 : 0;
        return rows;
    }

    private bool Read(IRows rows, Row row)
    {
        while (rows.Read(row))
        {
            if (!_filter.IsRecord(row))
                continue;
            if (row.Count > _shape.Header!.Count && row.Width > _shape.Header.Count && Separator != '\0')
            {
                row.Fault ??= $"The row has {row.Width} cells and the header {_shape.Header.Count}, so its values may have shifted. " +
                    "Put quotes around a cell that contains the separator.";
            }

            return true;
        }

        return false;
    }
}
