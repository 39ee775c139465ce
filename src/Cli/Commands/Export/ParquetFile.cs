using Parquet;
using Parquet.Schema;

namespace Survival.Cli.Commands.Export;

/// <summary>Typed columns in row groups of bounded size.</summary>
internal sealed class ParquetFile<TRow> : TableFile<TRow>
{
    private const int RowsInGroup = 100_000;
    private readonly Columns<TRow> _columns;
    private readonly DataField[] _fields;
    private readonly ParquetWriter _writer;
    private readonly List<TRow> _group = [];

    public ParquetFile(string path, Columns<TRow> columns)
        : base(path)
    {
        _columns = columns;
        _fields = [.. columns.Select(column => column.Type switch
        {
            ColumnType.Text => new DataField<string?>(column.Name),
            ColumnType.Number => new DataField<double?>(column.Name),
            ColumnType.Count => new DataField<long?>(column.Name),
            _ => (DataField)new DateTimeDataField(
                column.Name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros, isNullable: true),
        })];
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), Stream).GetAwaiter().GetResult();
    }

    protected override void Write(TRow row)
    {
        _group.Add(row);
        if (_group.Count == RowsInGroup)
            WriteGroupAsync().GetAwaiter().GetResult();
    }

    protected override void Flush()
    {
        if (_group.Count > 0)
            WriteGroupAsync().GetAwaiter().GetResult();
        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private async Task WriteGroupAsync()
    {
        using var group = _writer.CreateRowGroup();
        foreach (var (column, field) in _columns.Zip(_fields))
        {
            var values = _group.Select(column.Value);
            await (column.Type switch
            {
                ColumnType.Text => group.WriteAsync(field, values.Cast<string?>().ToList()),
                ColumnType.Number => group.WriteAsync<double>(field, values.Cast<double?>().ToArray()),
                ColumnType.Count => group.WriteAsync<long>(field, values.Cast<long?>().ToArray()),
                _ => group.WriteAsync<DateTime>(field, values.Cast<DateTime?>().ToArray()),
            });
        }

        _group.Clear();
    }
}
