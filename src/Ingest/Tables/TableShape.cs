using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>Where a table lies in its file: under any title, notes and group headings, and above its first row of data.</summary>
/// <param name="Header">Null if the file has none.</param>
/// <param name="Top">The first rows that are not blank, from the header's next.</param>
/// <param name="RowsAbove">How many rows that are not blank come before the data, the header among them.</param>
/// <param name="KnownNames">How many of the header's names the reader expected.</param>
internal sealed record TableShape(Row? Header, List<Row> Top, int RowsAbove, int KnownNames)
{
    private const int SampleRows = 500;
    private const int SampleBytes = 1 << 20;
    private const int LowestHeader = 50;

    /// <summary>Whether a row of units under the header was passed over.</summary>
    public bool HasUnits { get; private init; }

    /// <param name="headerIsFirst">The format names its columns itself.</param>
    public static TableShape Of(IRows source, Func<string, bool> isKnown, bool headerIsFirst)
    {
        var (rows, row) = (new List<Row>(), new Row());
        for (var bytes = 0; rows.Count < SampleRows && (bytes < SampleBytes || rows.Count < 3) && source.Read(row);)
        {
            if (row.Width == 0 && row.Fault is null)
                continue;
            rows.Add(row.Copy());
            bytes += row.Length;
        }

        int Known(Row candidate) => Cells(candidate).Count(column => candidate[column].Length < 100 && isKnown(candidate.Text(column)));
        var at = rows.Count == 0 ? -1 : headerIsFirst ? 0 : FindHeader(rows, Known);
        if (at < 0)
            return new TableShape(null, rows, 0, 0);
        var units = !headerIsFirst && at + 2 < rows.Count && IsUnits(rows[at + 1], rows[(at + 2)..]) ? 1 : 0;
        return new TableShape(rows[at], rows[(at + 1 + units)..], at + 1 + units, Known(rows[at])) { HasUnits = units == 1 };
    }

    private static IEnumerable<int> Cells(Row row) => Enumerable.Range(0, row.Count).Where(column => !row[column].IsEmpty);

    private static bool IsValue(ReadOnlySpan<byte> cell) =>
        cell.ContainsAnyInRange((byte)'0', (byte)'9') && (NumberText.Read(cell).IsNumber || DateText.Date(cell) is not null);

    private static int FindHeader(List<Row> rows, Func<Row, int> known)
    {
        var usual = rows.Select(row => Cells(row).Count()).Order().ElementAt(rows.Count / 2);
        var candidates = rows.Take(LowestHeader)
            .Select((row, at) => (At: at, Row: row, Filled: Cells(row).Count(), Values: Cells(row).Count(column => IsValue(row[column]))))
            .Where(line => line.Row.Fault is null && (!RowFilter.IsRemark(line.Row) || known(line.Row) >= 2))
            .ToList();

        // Names that the reader expects settle it, even where other columns are named by number, as channels often are.
        foreach (var line in candidates)
        {
            var isLabelled = line.Row[0].EndsWith(":"u8);
            if (2 * line.Filled > usual && !isLabelled
                && (known(line.Row) >= 2 || (line.Values == 0 && line.Filled >= usual && known(line.Row) == 1)))
                return line.At;
            if (line.Values > 0 && line.Filled >= usual && line.Filled > 2 && !isLabelled
                && candidates.Take(candidates.IndexOf(line)).Any(above => above.Filled >= usual))
                break;
        }

        // Otherwise it is the fullest row of words above the first full row of values.
        var firstData = candidates.FindIndex(line =>
            2 * line.Values > line.Filled - 2 && line.Values > 0 && line.Filled >= usual && !line.Row[0].EndsWith(":"u8));
        var words = candidates.Take(firstData < 0 ? candidates.Count : firstData).Where(line => line.Values == 0 && 2 * line.Filled > usual).ToList();
        return words.Count == 0 ? -1 : words.MaxBy(line => Math.Min(line.Filled, usual)).At;
    }

    private static bool IsUnits(Row row, List<Row> below)
    {
        var cells = Cells(row).Select(column => (Column: column, Text: row.Text(column))).ToList();
        static bool IsUnit(string text) =>
            text is ['(' or '[', .., ')' or ']'] or "-" || NumberText.IsUnit(text)
                || (text.Length <= 8 && text != "n/a" && text.Any("°/%²³µ".Contains));
        if (cells.Any(cell => IsValue(row[cell.Column])) || !cells.Any(cell => IsUnit(cell.Text)))
            return false;
        var overNumbers = cells.Where(cell => new ColumnProfile(below.Take(20), cell.Column).IsNumeric).ToList();
        var others = cells.Except(overNumbers).Where(cell => !IsUnit(cell.Text) && new ColumnProfile(below.Take(20), cell.Column).Dates == 0);
        return overNumbers.Count > 0 && overNumbers.All(cell => IsUnit(cell.Text)) && !others.Any();
    }
}
