using ExcelDataReader;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>One sheet of an xlsx or xls workbook. Numbers and dates keep their values, whatever format they are shown in.</summary>
internal sealed class WorkbookRows : IRows
{
    private readonly IExcelDataReader _reader;
    private readonly string _source;
    private long _line;

    public WorkbookRows(Content content, int sheet, string source)
    {
        _source = source;
        _reader = Open(content, source);
        for (var skipped = 0; skipped < sheet; skipped++)
            Guarded(_reader.NextResult, source);
    }

    /// <summary>Each sheet's name, and whether it is hidden.</summary>
    public static List<(string Name, bool IsHidden)> Sheets(Content content, string source)
    {
        using var reader = Open(content, source);
        var sheets = new List<(string, bool)>();
        for (var more = reader.ResultsCount > 0; more; more = Guarded(reader.NextResult, source))
            sheets.Add((reader.Name, reader.VisibleState is "hidden" or "veryhidden"));
        return sheets;
    }

    public bool Read(Row row) => Guarded(() => Fill(row), _source);

    public void Dispose() => _reader.Dispose();

    private static IExcelDataReader Open(Content content, string source) => Guarded(
        () => ExcelReaderFactory.CreateReader(content.Open(), new ExcelReaderConfiguration { FallbackEncoding = TextEncodings.Western }), source);

    /// <summary>The library throws all manner of exceptions on a damaged file.</summary>
    private static T Guarded<T>(Func<T> read, string source)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is not InputException)
        {
            throw new InputException(
                $"{source} cannot be read as a workbook: {damage.Message.Split(". ")[0].TrimEnd('.')}. Save it again, with no password.", damage);
        }
    }

    private bool Fill(Row row)
    {
        if (!_reader.Read())
            return false;
        row.Clear();
        row.Line = ++_line;
        var width = _reader.FieldCount;
        while (width > 0 && _reader.IsDBNull(width - 1))
            width--;
        for (var column = 0; column < width && row.Length <= Limits.RecordBytes; column++)
            Add(row, column);
        if (row.Length > Limits.RecordBytes)
            throw new LimitException($"{_source}, line {_line}: {ByteWindow.Oversized}");
        return true;
    }

    private void Add(Row row, int column)
    {
        switch (_reader.GetValue(column))
        {
            case null:
                row.Add(""u8);
                break;

            // A format such as 00000 is how a spreadsheet keeps an identifier's leading zeros.
            case double number when double.IsInteger(number) && Math.Abs(number) < 1e15:
                var shown = _reader.GetNumberFormatString(column);
                row.Add((long)number, shown is { Length: > 1 and < 40 } && !shown.AsSpan().ContainsAnyExcept('0') ? shown : null, isNative: true);
                break;
            case double number:
                row.Add(number, null, isNative: true);
                break;
            case int number:
                row.Add(number, null, isNative: true);
                break;
            case DateTime time:
                var timeOnly = time.Year < 1900 || time.Date == new DateTime(1904, 1, 1);
                row.Add(time, timeOnly ? "HH:mm:ss.FFF" : time.TimeOfDay == TimeSpan.Zero
                    ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", isNative: false);
                break;

            // An hour meter shown as [h]:mm.
            case TimeSpan length:
                row.Add(length.TotalHours, null, isNative: true);
                break;
            case bool truth:
                row.Add(truth ? "true"u8 : "false"u8);
                break;
            case var text:
                row.Add(text.ToString());
                break;
        }
    }
}
