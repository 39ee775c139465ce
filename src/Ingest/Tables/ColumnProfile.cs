using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>What the cells of one column hold, in the first rows of a table.</summary>
internal sealed class ColumnProfile
{
    public ColumnProfile(IEnumerable<Row> sample, int column)
    {
        var units = new List<string>();
        foreach (var row in sample.Where(row => !NumberText.IsMissing(row[column])))
        {
            var cell = row[column];
            Filled++;
            if (NumberText.Read(cell) is { IsNumber: true } number)
            {
                units.Add(number.Unit);
                Marks = row.IsNative(column) ? Marks : Marks.With(number);
            }
            else if (NumberText.Switch(cell) is not null)
            {
                Switches++;
            }
            else if (DateText.Date(cell) is { } date)
            {
                Dates++;
                HasTimesOfDay |= date.TimeOfDay > 0;
            }
            else if (DateText.TimeOfDay(cell) is not null)
            {
                TimesOfDay++;
            }
        }

        Numbers = units.Count;
        Unit = units.Count == 0 ? "" : units.CountBy(unit => unit).MaxBy(unit => unit.Value).Key;
    }

    public int Filled { get; }

    public int Numbers { get; }

    public int Switches { get; }

    public int Dates { get; }

    public int TimesOfDay { get; }

    /// <summary>Whether the dates carry their own time of day.</summary>
    public bool HasTimesOfDay { get; }

    /// <summary>What is typed beside most of the numbers; usually nothing.</summary>
    public string Unit { get; }

    public MarkVotes Marks { get; }

    public bool IsNumeric => Mostly(Numbers);

    public bool Mostly(int count) => count > 0 && 2 * count >= Filled;
}

/// <summary>How many cells only a decimal point explains, how many only a decimal comma, and how many need neither.</summary>
internal readonly record struct MarkVotes(long Point, long Comma, long Whole)
{
    /// <summary>The mark with more votes, or 0.</summary>
    public byte Winner => Point > Comma ? NumberText.Point : Comma > Point ? NumberText.Comma : (byte)0;

    public MarkVotes With(SpeltNumber number) => number.Mark switch
    {
        NumberText.Point => this with { Point = Point + 1 },
        NumberText.Comma => this with { Comma = Comma + 1 },
        _ => number.IsNumber && !number.IsAmbiguous ? this with { Whole = Whole + 1 } : this,
    };
}
