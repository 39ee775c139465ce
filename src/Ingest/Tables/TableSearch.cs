using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>Finds the table in a file: the reader for its format, its sheet, and its header.</summary>
internal static class TableSearch
{
    private const int MostSheetsTried = 30;

    public static (Func<IRows> Open, TableShape Shape) Find(Content content, byte separator, ReadOptions options, Func<string, bool> isKnown)
    {
        (Func<IRows>, TableShape) Measure(Func<IRows> open, bool headerIsFirst = false)
        {
            using var rows = open();
            if (rows is ParquetRows parquet && parquet.Nested.Any())
                options.Tell($"Columns of lists or maps are skipped: {Spelling.List(parquet.Nested)}.");
            return (open, TableShape.Of(rows, isKnown, headerIsFirst));
        }

        var (open, shape) = content.Format switch
        {
            ContentFormat.Delimited => Measure(() => new DelimitedRows(content, separator, options)),
            ContentFormat.Parquet => Measure(() => new ParquetRows(content, options), headerIsFirst: true),
            ContentFormat.Json when JsonRows.Keys(content, options) is var keys =>
                Measure(() => new JsonRows(content, keys, options), headerIsFirst: true),
            ContentFormat.Workbook => ChooseSheet(content, options, sheet => Measure(() => new WorkbookRows(content, sheet, options.Source))),
            _ => throw new InputException($"{options.Source} is XML or HTML. Save it as CSV or xlsx, or if it is a vendor's feed, name its format."),
        };
        if (shape.Top.Count > 0 && shape.Top[0].Fault == ByteWindow.Oversized && shape.Header is null)
            throw new LimitException($"{options.Source}, line {shape.Top[0].Line}: {ByteWindow.Oversized}");
        return shape switch
        {
            { Header: not null } => (open, shape),
            { Top: [var first, ..] } => throw new InputException(
                $"{options.Source} has no header: line {first.Line} is {Spelling.Quote(first.ToString())}. " +
                    $"Put a row of column names above the data."),
            _ => throw new InputException($"{options.Source} is empty."),
        };
    }

    /// <summary>The sheet that was named, or else the first of those whose header has the most expected names.</summary>
    private static (Func<IRows>, TableShape) ChooseSheet(
        Content content, ReadOptions options, Func<int, (Func<IRows> Open, TableShape Shape)> measure)
    {
        var sheets = WorkbookRows.Sheets(content, options.Source);
        var names = sheets.ConvertAll(sheet => sheet.Name);
        if (options.Mapping.Sheet is { } wanted)
        {
            return measure(names.IndexOf(Spelling.Match(wanted, names)
                ?? throw new InputException($"{options.Source} has no sheet {Spelling.Quote(wanted)}. Its sheets are {Spelling.List(names)}.")));
        }

        var tried = Enumerable.Range(0, sheets.Count).Where(sheet => !sheets[sheet].IsHidden).Take(MostSheetsTried)
            .Select(sheet => (Name: names[sheet], Found: measure(sheet))).Where(sheet => sheet.Found.Shape.Header is not null).ToList();
        if (tried.Count == 0)
            return measure(0);
        var best = tried.MaxBy(sheet => (sheet.Found.Shape.KnownNames, sheet.Found.Shape.Header!.Width > 1, sheet.Found.Shape.Top.Count > 0));
        var others = tried.Where(sheet => sheet.Name != best.Name && sheet.Found.Shape.Header!.Width > 1).Select(sheet => sheet.Name).ToList();
        if (others.Count > 0)
            options.Tell($"Only the sheet {Spelling.Quote(best.Name)} is read, not {Spelling.List(others)}. --sheet picks another.");
        return best.Found;
    }
}
