using System.Text;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>Knows the rows that are not records: blanks, remarks, totals, and the header again where files were joined.</summary>
internal sealed class RowFilter(Row header, List<Row> top, Action<string> tell)
{
    private static readonly string[] TotalWords =
        ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "totaal", "totale", "totalgeneral", "合计", "合計",
            "итого"];

    private static readonly string[] SummaryWords = ["average", "avg", "mean", "count"];

    public static bool IsRemark(Row row) => row[0] is [(byte)'#', (byte)' ' or (byte)'#', ..]
        || (row.Width <= 1 && (row[0].StartsWith("#"u8) || row[0].StartsWith("```"u8) || row[0].StartsWith("sep="u8)));

    public bool IsRecord(Row row)
    {
        var at = 0;
        while (at < row.Count && row[at].IsEmpty)
            at++;
        if (at == row.Count)
            return row.Fault is not null;

        var first = row[at];
        if (first.SequenceEqual(header[at]) && Enumerable.Range(0, header.Count).All(SameAsHeader(row)))
            return false;
        if (first[0] is (byte)'#' or (byte)'`' or (byte)'-' or (byte)'=')
            return !(IsRuler(row) || (IsRemark(row) && header.Width > 1 && row.Width < header.Width));
        if (!CouldBeLabel(first) || !IsTotals(row, at))
            return true;
        tell($"Rows of totals are skipped, the first on line {row.Line}.");
        return false;
    }

    /// <summary>The line that database consoles draw under a header.</summary>
    private static bool IsRuler(Row row) =>
        row[0].Length > 2 && Enumerable.Range(0, row.Count).All(column => !row[column].ContainsAnyExcept("-=+ "u8));

    /// <summary>A quick test, since every row meets it.</summary>
    private static bool CouldBeLabel(ReadOnlySpan<byte> cell) => cell.Length >= 3 && cell[^1] > '9'
        && (cell[0] >= 0xD0 || ((char)(cell[0] | 0x20), (char)(cell[1] | 0x20)) is ('t', 'o') or ('s', 'u') or ('g', 'r' or 'e') or ('a', 'v')
            or ('m', 'e') or ('c', 'o')
            || (cell.Length > 6 && Ascii.EqualsIgnoreCase(cell[^6..], " total"u8)));

    private Func<int, bool> SameAsHeader(Row row) => column => row[column].SequenceEqual(header[column]);

    /// <summary>A label, then only numbers. An asset or group may be called "Total" too, but its rows are complete and it recurs.</summary>
    private bool IsTotals(Row row, int labelAt)
    {
        for (var column = labelAt + 1; column < row.Count; column++)
        {
            if (IsoTime.TryRead(row[column], out _) || (!NumberText.IsMissing(row[column]) && !NumberText.Read(row[column]).IsNumber))
                return false;
        }

        var label = row.Text(labelAt);
        var key = Spelling.Key(Spelling.WithoutBrackets(label));
        var hasGap = Enumerable.Range(0, header.Count).Any(column => row[column].IsEmpty && !header[column].IsEmpty);
        var isTotal = TotalWords.Contains(key);
        if (!isTotal && !SummaryWords.Contains(key) && !label.EndsWith(" total", StringComparison.OrdinalIgnoreCase))
            return false;
        var recurs = top.Count(other => other.Text(labelAt) == label) > 1;
        return SummaryWords.Contains(key) ? hasGap && !recurs : hasGap || (isTotal && !recurs);
    }
}
