using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Finds a table's time: one column, or a date with a time of day beside it, and perhaps a zone.</summary>
internal static class TimeLayout
{
    public static TimeColumn Find(Layout layout)
    {
        var table = layout.Table;
        bool IsDated(int column) =>
            table.Profile(column) is var cells && (cells.Mostly(cells.Dates) || table.Sample.Any(row => IsNumericDate(row[column])));
        bool IsClock(int column) => table.Profile(column) is var cells && cells.Mostly(cells.TimesOfDay);

        var (time, date) = (layout.Find(Vocabulary.Time, column => IsDated(column) || IsClock(column)), layout.Mapped(Vocabulary.Date));
        if (date >= 0 && time >= 0 && layout.Mapped(Vocabulary.Time) < 0 && table.Profile(time).HasTimesOfDay)
            time = -1;
        if (date < 0 && (time < 0 || !IsDated(time)))
        {
            var dated = layout.Rest.Where(column => table.Profile(column) is var cells && cells.Mostly(cells.Dates)).ToList();
            date = layout.Usual(Vocabulary.Date).Concat(dated is [_] ? dated : []).DefaultIfEmpty(-1).First();
        }

        if (date < 0 || date == time)
            (date, time) = (time, -1);
        if (date < 0)
            date = layout.Usual(Vocabulary.Time).DefaultIfEmpty(-1).First();
        if (date < 0)
            throw layout.Missing(Vocabulary.Time);

        // A time of day that is not asked for must be named like one, or "labour: 01:30" would move every record.
        if (time < 0 && !table.Profile(date).HasTimesOfDay)
        {
            var clocks = layout.Rest.Where(column => column != date && IsClock(column) && NamesTimeOfDay(table.Columns[column], table.Columns[date]))
                .ToList();
            time = clocks is [var only] ? only : -1;
        }

        layout.Take(time < 0 ? Vocabulary.Time : Vocabulary.Date, date);
        layout.Take(Vocabulary.Time, time);
        var zone = layout.Mapped(Vocabulary.Zone) is >= 0 and var mapped ? mapped : layout.Usual(Vocabulary.Zone).DefaultIfEmpty(-1).First();
        var times = new TimeColumn(table, layout.Options, date, time, layout.Take(Vocabulary.Zone, zone));

        // A doubt about day and month is raised now, before any row is used.
        foreach (var row in table.Sample)
            times.Read(row, out _);
        return times;
    }

    private static bool IsNumericDate(ReadOnlySpan<byte> cell) =>
        NumericTime.Number(cell) is { } number and not 0 && (NumericTime.IsSerial(number) || NumericTime.Read(number) is not null);

    private static bool NamesTimeOfDay(string name, string dateName) => Spelling.Key(Spelling.WithoutBrackets(name)) is var key
        && (key is "timeofday" or "hour" || Vocabulary.Names(Vocabulary.Time).Contains(key)
            || key == Spelling.Key(dateName).Replace("date", "time", StringComparison.Ordinal));
}
