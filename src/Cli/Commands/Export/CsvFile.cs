using System.Globalization;
using System.Text;
using Survival.Core;

namespace Survival.Cli.Commands.Export;

/// <summary>UTF-8 with commas, decimal points and UTC times, which R and pandas read with no options.</summary>
internal sealed class CsvFile<TRow> : TableFile<TRow>
{
    private const int FlushAt = 1 << 16;
    private readonly Columns<TRow> _columns;
    private readonly StringBuilder _text = new();

    public CsvFile(string path, Columns<TRow> columns)
        : base(path)
    {
        _columns = columns;
        _text.AppendJoin(',', columns.Select(column => LifeCsv.Text(column.Name))).Append('\n');
    }

    protected override void Write(TRow row)
    {
        foreach (var column in _columns)
        {
            // Every time has the same number of decimals, because pandas takes a column's format from its first cell.
            _ = column.Value(row) switch
            {
                string text => _text.Append(IsNegativeNumber(text) ? text : LifeCsv.Text(text)),
                DateTime time => _text.Append(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}"),
                var other => _text.Append(CultureInfo.InvariantCulture, $"{other}"),
            };
            _text.Append(',');
        }

        _text[^1] = '\n';
        if (_text.Length >= FlushAt)
            Flush();
    }

    protected override void Flush()
    {
        Stream.Write(Encoding.UTF8.GetBytes(_text.ToString()));
        _text.Clear();
    }

    /// <summary>An attribute such as -5 is no formula, and a guard would spoil its column.</summary>
    private static bool IsNegativeNumber(string text) => text is ['-', >= '0' and <= '9', ..]
        && double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);
}
