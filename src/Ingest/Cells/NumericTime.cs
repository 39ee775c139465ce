using System.Globalization;

namespace Survival.Ingest.Cells;

/// <summary>Times written as one number. The kinds lie in ranges that do not overlap for any date from 1973 to 2100.</summary>
internal static class NumericTime
{
    private const decimal FirstSerial = 10_000;
    private const decimal LastSerial = 80_000;
    private static readonly long SerialZero = new DateTime(1899, 12, 30).Ticks;

    /// <summary>The number in a cell, exactly: a double would lose the last digits of a time in nanoseconds.</summary>
    public static decimal? Number(ReadOnlySpan<byte> cell)
    {
        if (cell.Length > 40)
            return null;
        Span<byte> pointed = stackalloc byte[cell.Length];
        cell.Replace(pointed, NumberText.Comma, NumberText.Point);
        return decimal.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <summary>
    /// Whether a number could be a spreadsheet's count of days. So could many that are not dates, so the caller judges by the column.
    /// </summary>
    public static bool IsSerial(decimal number) => number is >= FirstSerial and < LastSerial;

    public static Stamp FromSerial(decimal days) => new(SerialZero + FromDays(days), null);

    /// <summary>Days, rounded to the precision that their decimals can carry, so that 0.04167 is one o'clock.</summary>
    public static long FromDays(decimal days)
    {
        var step = days.Scale >= 9 ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerSecond;
        return (long)Math.Round(days * TimeSpan.TicksPerDay / step) * step;
    }

    /// <summary>20260301, 20260301081500, or Unix time in seconds, milliseconds, microseconds or nanoseconds.</summary>
    public static Stamp? Read(decimal number) => number switch
    {
        0 => Unix(0),
        >= 1900_01_01 and < 2100_00_00 when decimal.IsInteger(number) => Compact((long)number * 1_00_00_00),
        >= 1900_01_01_00_00 and < 2100_00_00_00_00 when decimal.IsInteger(number) => Compact((long)number * 1_00),
        >= 1900_01_01_00_00_00 and < 2100_00_00_00_00_00 when decimal.IsInteger(number) => Compact((long)number),
        < 1e8m => null,
        < 1e11m => Unix(number * TimeSpan.TicksPerSecond),
        < 1e14m => Unix(number * TimeSpan.TicksPerMillisecond),
        < 1e17m => Unix(number * TimeSpan.TicksPerMicrosecond),
        < 1e20m => Unix(number / 100),
        _ => null,
    };

    private static Stamp Unix(decimal ticks) => new(DateTime.UnixEpoch.Ticks + (long)ticks, 0);

    private static Stamp? Compact(long digits)
    {
        int Field(long below) => (int)(digits / below % 100);
        var (hour, minute, second) = (Field(1_00_00), Field(1_00), Field(1));
        return hour > 23 || minute > 59 || second > 59
            ? null
            : Stamp.Of((int)(digits / 1_00_00_00_00_00), Field(1_00_00_00_00), Field(1_00_00_00), new TimeSpan(hour, minute, second).Ticks, null);
    }
}
