namespace Survival.Ingest.Cells;

/// <summary>A time as it was written: what the clock showed, and its offset from UTC if that was given.</summary>
internal readonly record struct Stamp(long Ticks, int? OffsetMinutes)
{
    /// <summary>Leaves room for any offset on either side.</summary>
    public static Stamp? Of(int year, int month, int day, long timeOfDay, int? offsetMinutes) =>
        year is >= 2 and <= 9998 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new Stamp((new DateOnly(year, month, day).DayNumber * TimeSpan.TicksPerDay) + timeOfDay, offsetMinutes)
            : null;
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A date's three numbers in the order written.</summary>
/// <param name="Order">Null where the text alone does not show it.</param>
/// <param name="Separator">What stands between the first two numbers.</param>
internal readonly record struct SpeltDate(int First, int Second, int Third, DateOrder? Order, char Separator, long? TimeOfDay, int? OffsetMinutes)
{
    public Stamp? Under(DateOrder order) => (Order ?? order) switch
    {
        DateOrder.Dmy => Stamp.Of(Year(Third), Second, First, TimeOfDay ?? 0, OffsetMinutes),
        DateOrder.Mdy => Stamp.Of(Year(Third), First, Second, TimeOfDay ?? 0, OffsetMinutes),
        _ => Stamp.Of(Year(First), Second, Third, TimeOfDay ?? 0, OffsetMinutes),
    };

    /// <summary>The date, where it is the same under every order that explains it. Dates with points have the day first everywhere.</summary>
    public Stamp? Alone()
    {
        if (Order is { } known)
            return Under(known);
        var (dayFirst, monthFirst) = (Under(DateOrder.Dmy), Under(DateOrder.Mdy));
        return Third < 100 ? null
            : Separator == '.' || monthFirst is null || dayFirst == monthFirst ? dayFirst
            : dayFirst is null ? monthFirst
            : null;
    }

    /// <summary>Two digits follow POSIX: 69 to 99 are of the last century.</summary>
    private static int Year(int written) => written switch { < 69 => 2000 + written, < 100 => 1900 + written, _ => written };
}
