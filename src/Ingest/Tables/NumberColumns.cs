using Survival.Core;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>
/// Reads a table's numbers. A column's decimal mark is settled when a cell first needs it: by that column, then by the others, looking
/// through the whole file if the first rows do not tell.
/// </summary>
internal sealed class NumberColumns(Table table, ReadOptions options)
{
    private readonly byte[] _marks = [.. Enumerable.Repeat(
        options.Mapping.DecimalMark switch { "point" => NumberText.Point, "comma" => NumberText.Comma, _ => (byte)0 }, table.Columns.Count)];

    private MarkVotes[]? _wholeFile;

    public Cell Read(Row row, int column, out double value)
    {
        var cell = row[column];
        value = double.NaN;
        if (cell.IsEmpty)
            return Cell.Empty;
        return NumberText.TryPlain(cell, row.IsNative(column) ? NumberText.Point : _marks[column], out value)
            ? Cell.Value
            : ReadSpelt(row, column, out value);
    }

    private static byte Unanimous(IEnumerable<MarkVotes> columns) =>
        columns.Select(votes => votes.Winner).Where(mark => mark != 0).Distinct().ToList() is [var only] ? only : (byte)0;

    private Cell ReadSpelt(Row row, int column, out double value)
    {
        value = double.NaN;
        if (NumberText.IsMissing(row[column]))
            return Cell.Empty;
        var number = NumberText.Read(row[column]);
        if (!number.IsNumber || (number.Unit.Length > 0 && number.Unit != table.Profile(column).Unit))
            return Cell.Invalid;
        if (_marks[column] == 0 && (number.IsAmbiguous || number.Mark != 0))
            _marks[column] = Settle(row, column, number);
        var read = _marks[column] == NumberText.Comma ? number.WithComma : number.WithPoint;
        value = read ?? double.NaN;
        return read is null ? Cell.Invalid : Cell.Value;
    }

    private byte Settle(Row row, int column, SpeltNumber number)
    {
        var mark = table.Profile(column).Marks.Winner;
        var numeric = Enumerable.Range(0, _marks.Length).Where(other => table.Profile(other).IsNumeric || table.Profile(other).Filled == 0).ToList();
        var others = mark != 0 ? mark : Unanimous(numeric.Select(other => table.Profile(other).Marks));
        mark = mark != 0 ? mark : number.Mark != 0 ? number.Mark : others;
        if (mark == 0)
        {
            _wholeFile ??= CountVotes([.. numeric.Union([column])]);
            mark = _wholeFile[column].Winner is not 0 and var own ? own : Unanimous(_wholeFile);
        }

        if (mark == NumberText.Comma)
            table.TellOnce("Numbers have a decimal comma.");
        return mark != 0 ? mark : ByCustom(row, column);
    }

    /// <summary>Stops once the file has shown its mark many times over.</summary>
    private MarkVotes[] CountVotes(List<int> columns)
    {
        const int Convincing = 100;
        var (votes, decisive) = (new MarkVotes[_marks.Length], 0);
        foreach (var row in table.Scan().TakeWhile(_ => decisive < Convincing))
        {
            foreach (var column in columns.Where(column => !row.IsNative(column) && !row[column].IsEmpty))
            {
                var number = NumberText.Read(row[column]);
                votes[column] = votes[column].With(number);
                decisive += number.Mark != 0 ? 1 : 0;
            }
        }

        return votes;
    }

    /// <summary>Every mark in the file has exactly three digits after it. Only the kind of file is left to go by.</summary>
    private byte ByCustom(Row row, int column)
    {
        var isComma = row[column].Contains(NumberText.Comma);
        var usesPoint = table.Separator == ',' || (!isComma && table.Separator != ';' && (table.IsJson || _wholeFile![column].Whole == 0));
        var example = $"{Spelling.Quote(row.Text(column))} in {table.Columns[column]}";
        if (!usesPoint)
        {
            throw new InputException(
                $"{options.Source}, line {row.Line}: {example} could have a decimal mark or a thousands separator, and no other number shows " +
                    $"which. " +
                "Give the decimal mark with --decimal point or --decimal comma (decimalMark in the fleet file's mappings).");
        }

        if (isComma || table.Separator != ',')
            table.TellOnce(
                $"{example} is read with a {(isComma ? "thousands separator" : "decimal point")}. If that is wrong, pass --decimal comma.");
        return NumberText.Point;
    }
}
