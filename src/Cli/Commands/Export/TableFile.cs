namespace Survival.Cli.Commands.Export;

internal enum TableFormat
{
    Csv,
    Parquet,
}

internal enum ColumnType
{
    Text,
    Number,
    Count,
    Time,
}

/// <summary>One column of an exported table. A null value is a missing one.</summary>
internal sealed record Column<TRow>(string Name, ColumnType Type, Func<TRow, object?> Value);

/// <summary>A table's columns, built in order.</summary>
internal sealed class Columns<TRow> : List<Column<TRow>>
{
    public Columns<TRow> Text(string name, Func<TRow, string?> value) => With(name, ColumnType.Text, value);

    public Columns<TRow> Number(string name, Func<TRow, double?> value) =>
        With(name, ColumnType.Number, row => value(row) is { } number && double.IsFinite(number) ? number : null);

    public Columns<TRow> Whole(string name, Func<TRow, long?> value) => With(name, ColumnType.Count, row => value(row));

    public Columns<TRow> Time(string name, Func<TRow, DateTimeOffset?> value) => With(name, ColumnType.Time, row => value(row)?.UtcDateTime);

    private Columns<TRow> With(string name, ColumnType type, Func<TRow, object?> value)
    {
        Add(new Column<TRow>(name, type, value));
        return this;
    }
}

/// <summary>A table being written, a row at a time. It takes its name only once it is whole.</summary>
internal abstract class TableFile<TRow> : IDisposable
{
    private readonly string _path;

    protected TableFile(string path) => (_path, Stream) = (path, File.Create(path + ".part"));

    public long Rows { get; private set; }

    protected FileStream Stream { get; }

    public static TableFile<TRow> Create(string folder, string name, TableFormat format, Columns<TRow> columns) => format == TableFormat.Csv
        ? new CsvFile<TRow>(Path.Combine(folder, name + ".csv"), columns)
        : new ParquetFile<TRow>(Path.Combine(folder, name + ".parquet"), columns);

    public void Add(IEnumerable<TRow> rows)
    {
        foreach (var row in rows)
        {
            Write(row);
            Rows++;
        }
    }

    public ExportedFile Finish()
    {
        Flush();
        Stream.Dispose();
        File.Move(Stream.Name, _path, overwrite: true);
        return new ExportedFile(_path, Rows);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(Stream.Name);
    }

    protected abstract void Write(TRow row);

    protected abstract void Flush();
}

/// <param name="Rows">Null for a file that is not a table.</param>
internal sealed record ExportedFile(string File, long? Rows);
