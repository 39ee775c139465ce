namespace Survival.Core;

/// <summary>Times on the hot path are UTC ticks (100 ns since year 1), and periods are numbered from the Unix epoch.</summary>
internal static class Ticks
{
    public static DateTimeOffset ToTime(long ticks) => new(ticks, TimeSpan.Zero);

    public static double ToDays(long ticks) => (double)ticks / TimeSpan.TicksPerDay;

    public static double ToHours(long ticks) => (double)ticks / TimeSpan.TicksPerHour;

    public static long PeriodOf(long ticks, TimeSpan period)
    {
        var (quotient, remainder) = Math.DivRem(ticks - DateTime.UnixEpoch.Ticks, period.Ticks);
        return remainder < 0 ? quotient - 1 : quotient;
    }

    public static long StartOf(long periodNumber, TimeSpan period) => DateTime.UnixEpoch.Ticks + (periodNumber * period.Ticks);
}
