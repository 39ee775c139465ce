using System.Text;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>A Parquet file's flat columns, one row group in memory at a time.</summary>
internal sealed class ParquetRows : IRows
{
    private const long MostCellsInGroup = 1 << 27;
    private readonly ParquetReader _reader;
    private readonly ReadOptions _options;
    private readonly DataField[] _fields;
    private readonly List<Action<Row>> _columns = [];
    private readonly List<IDisposable> _loaded = [];
    private int _nextGroup;
    private long _leftInGroup;
    private long _line = -1;

    public ParquetRows(Content content, ReadOptions options)
    {
        _options = options;
        try
        {
            var stream = content.Open();
            _reader = ParquetReader.CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true }).GetAwaiter().GetResult();
            _fields = [.. _reader.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0)];
            var groups = _reader.Metadata!.RowGroups;
            Unpacked.Check(groups.Sum(group => group.Columns.Sum(column => column.MetaData?.TotalUncompressedSize ?? 0)), stream.Length, options);
            if (options.IsRequest)
                Unpacked.Check(groups.Sum(group => group.NumRows * group.Columns.Count), stream.Length, options);
            if (groups.Any(group => group.NumRows > MostCellsInGroup / Math.Max(1, _fields.Length)))
                throw new LimitException(
                    $"{options.Source} has a row group over the limit of {MostCellsInGroup:N0} cells. Write it in smaller groups.");
        }
        catch (Exception damage) when (damage is not InputException)
        {
            throw Unreadable(damage);
        }
    }

    /// <summary>The columns that hold lists or maps, which are not read.</summary>
    public IEnumerable<string> Nested =>
        _reader.Schema.GetDataFields().Where(one => one.MaxRepetitionLevel > 0).Select(one => one.Path.ToList()[0]).Distinct();

    public bool Read(Row row)
    {
        row.Clear();
        row.Line = ++_line;
        try
        {
            if (_line == 0)
            {
                foreach (var path in _fields.Select(field => field.Path.ToList()))
                    row.Add(string.Join('.', path is ["signals" or "attributes", _, ..] ? path.Skip(1) : path));
                return true;
            }

            while (_leftInGroup <= 0)
            {
                if (_nextGroup == _reader.RowGroupCount)
                    return false;
                LoadGroup();
            }

            _leftInGroup--;
            foreach (var addCell in _columns)
                addCell(row);
            return true;
        }
        catch (Exception damage) when (damage is not InputException)
        {
            throw Unreadable(damage);
        }
    }

    public void Dispose()
    {
        _loaded.ForEach(column => column.Dispose());
        _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static Action<Row> Cells(RawColumnData data, DataField field) => data switch
    {
        RawColumnData<double> column => Numbers(column, field),
        RawColumnData<float> column => Numbers(column, field),
        RawColumnData<decimal> column => Numbers(column, field),
        RawColumnData<long> column when field is TimeDataField time => Each(column, field, (row, count) => AddTimeOfDay(row, count, time)),
        RawColumnData<int> column when field is TimeDataField time => Each(column, field, (row, count) => AddTimeOfDay(row, count, time)),
        RawColumnData<long> column => Numbers(column, field),
        RawColumnData<int> column => Numbers(column, field),
        RawColumnData<short> column => Numbers(column, field),
        RawColumnData<sbyte> column => Numbers(column, field),
        RawColumnData<ulong> column => Numbers(column, field),
        RawColumnData<uint> column => Numbers(column, field),
        RawColumnData<ushort> column => Numbers(column, field),
        RawColumnData<byte> column => Numbers(column, field),
        RawColumnData<bool> column => Each(column, field, (row, truth) => row.Add(truth ? "true"u8 : "false"u8)),
        RawColumnData<ReadOnlyMemory<char>> column => Each(column, field, (row, text) => row.Add(text.Span)),
        RawColumnData<ReadOnlyMemory<byte>> column => Each(column, field, (row, text) => row.Add(Encoding.UTF8.GetString(text.Span))),
        RawColumnData<Guid> column => Each(column, field, (row, id) => row.Add(id, null, isNative: false)),
        RawColumnData<DateOnly> column => Each(column, field, (row, date) => row.Add(date, "O", isNative: false)),
        RawColumnData<DateTime> column when TimeFormat(field) is var format =>
            Each(column, field, (row, time) => row.Add(time, format, isNative: false)),
        _ => row => row.Add("(unreadable type)"u8),
    };

    /// <summary>A timestamp that is not adjusted to UTC is a local time, like text without a zone.</summary>
    private static string TimeFormat(DataField field) => field.SchemaElement switch
    {
        { LogicalType.DATE: not null } or { ConvertedType: Parquet.Meta.ConvertedType.DATE } => "yyyy-MM-dd",
        { LogicalType.TIMESTAMP.IsAdjustedToUTC: false } => "yyyy-MM-ddTHH:mm:ss.FFFFFFF",
        _ => "yyyy-MM-ddTHH:mm:ss.FFFFFFF'Z'",
    };

    private static void AddTimeOfDay(Row row, long count, TimeDataField field) => row.Add(
        new TimeOnly(field.Precision switch { TimeUnitPrecision.Millis => count * 10_000, TimeUnitPrecision.Micros => count * 10, _ => count / 100 }),
        "O",
        isNative: false);

    private static Action<Row> Numbers<T>(RawColumnData<T> column, DataField field)
        where T : struct, IUtf8SpanFormattable => Each(column, field, (row, number) => row.Add(number, null, isNative: true));

    /// <summary>The values are packed without their nulls, and the definition levels say where those belong.</summary>
    private static Action<Row> Each<T>(RawColumnData<T> column, DataField field, Action<Row, T> add)
        where T : struct
    {
        var (nextRow, nextValue, present) = (0, 0, field.MaxDefinitionLevel);
        return row =>
        {
            if (present == 0 || column.DefinitionLevels[nextRow++] == present)
                add(row, column.Values[nextValue++]);
            else
                row.Add(""u8);
        };
    }

    private void LoadGroup()
    {
        _loaded.ForEach(column => column.Dispose());
        _loaded.Clear();
        _columns.Clear();
        using var group = _reader.OpenRowGroupReader(_nextGroup++);
        _leftInGroup = group.RowCount;
        foreach (var field in _leftInGroup > 0 ? _fields : [])
        {
            var data = Task.Run(async () => await group.ReadRawColumnDataBaseAsync(field)).GetAwaiter().GetResult();
            _loaded.Add(data);
            _columns.Add(Cells(data, field));
        }
    }

    private InputException Unreadable(Exception damage) =>
        new($"{_options.Source} cannot be read as Parquet: {damage.Message.TrimEnd('.')}. Copy or export it again.", damage);
}
