using Survival.Core;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>Settles whether 01/02/2026 is in January or February, from the other dates of the file. It never goes by the machine's culture.</summary>
internal static class DateOrders
{
    private const int Convincing = 2000;

    // A few dates in the other order are typing slips, and are rejected one by one. More mean that the file mixes both.
    private const int MostSlipsIn = 20;

    public static DateOrder? Named(string? word) => word is null ? null : Words.Parse<DateOrder>(word);

    public static DateOrder Settle(Table table, int column, Row row, ReadOptions options)
    {
        var seen = Survey(table, [column]);
        if (seen is { DayFirst: 0, MonthFirst: 0, Points: false })
            seen = Survey(table, [.. Enumerable.Range(0, table.Columns.Count).Where(other => other == column || table.Profile(other).Dates > 0)]);

        var example = $"{options.Source}, line {row.Line}: the date {Spelling.Quote(row.Text(column))} in {table.Columns[column]}";
        const string InFleetFile = "(dateOrder in the fleet file's mappings)";
        if (seen.CouldBeYearFirst)
            throw new InputException($"{example} could have its year first or last. Pass --date-order dmy, mdy or ymd {InFleetFile}.");
        if (MostSlipsIn * Math.Min(seen.DayFirst, seen.MonthFirst) > Math.Max(seen.DayFirst, seen.MonthFirst))
        {
            throw new InputException(
                $"{example} cannot be read safely: the file has dates with the day first and others with the month first. " +
                $"Mend it, or pass --date-order dmy or mdy {InFleetFile} to reject the others.");
        }

        if (seen is { DayFirst: 0, MonthFirst: 0, Points: false })
        {
            throw new InputException(
                $"{example} could have the day or the month first, and no other date shows which. " +
                    $"Pass --date-order dmy or --date-order mdy {InFleetFile}.");
        }

        var order = seen.MonthFirst > seen.DayFirst ? DateOrder.Mdy : DateOrder.Dmy;
        table.TellOnce($"Dates in {table.Columns[column]} have the {(order == DateOrder.Mdy ? "month" : "day")} first.");
        return order;
    }

    private static Evidence Survey(Table table, List<int> columns)
    {
        var (dayFirst, monthFirst, points, yearFirstFits, hyphens) = (0, 0, true, true, false);
        HashSet<int> firsts = [], thirds = [];
        foreach (var row in table.Scan())
        {
            foreach (var column in columns)
            {
                if (DateText.Date(row[column]) is not { Order: null } date)
                    continue;
                var (asDmy, asMdy) = (date.Under(DateOrder.Dmy) is not null, date.Under(DateOrder.Mdy) is not null);
                dayFirst += asDmy && !asMdy ? 1 : 0;
                monthFirst += asMdy && !asDmy ? 1 : 0;
                points &= date.Separator == '.';
                hyphens |= date.Separator == '-';
                yearFirstFits &= date.Third < 100 && date.Under(DateOrder.Ymd) is not null;
                firsts.Add(date.First);
                thirds.Add(date.Third);
            }

            if (dayFirst + monthFirst >= Convincing && !yearFirstFits)
                break;
        }

        // Days vary more than years do. Where they vary alike, hyphens are the custom of those who put the year first.
        var couldBeYearFirst = yearFirstFits && (thirds.Count > firsts.Count || (hyphens && thirds.Count == firsts.Count));
        return new Evidence(dayFirst, monthFirst, points, couldBeYearFirst);
    }

    private readonly record struct Evidence(int DayFirst, int MonthFirst, bool Points, bool CouldBeYearFirst);
}
