using Survival.Core;

namespace Survival.Ingest.Cells;

/// <summary>Turns what a local clock showed into UTC. For one thread.</summary>
internal sealed class LocalTimes(TimeZoneInfo zone)
{
    private readonly Dictionary<long, (TimeSpan Before, TimeSpan After)> _offsetsAroundDay = [];

    public bool IsUtc { get; } = zone.BaseUtcOffset == TimeSpan.Zero && !zone.SupportsDaylightSavingTime;

    public string Name => zone.Id;

    /// <summary>A zone by its IANA or Windows name, or a fixed offset such as +02:00.</summary>
    public static TimeZoneInfo? Find(string name)
    {
        if (name.Equals("UTC", StringComparison.OrdinalIgnoreCase) || name == "Z")
            return TimeZoneInfo.Utc;
        if (name.AsSpan().ContainsAny('+', '-') && DateText.OffsetMinutes(name) is { } minutes and >= -840 and <= 840)
            return TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromMinutes(minutes), name, name);
        var plausible = name.Length is > 0 and < 64 && name.All(character => char.IsAsciiLetterOrDigit(character) || "/_-+. ".Contains(character));
        return plausible && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found) ? found : null;
    }

    public static string Unknown(string name) => $"{Spelling.Quote(name)} is not a time zone. Use an IANA name such as Europe/Berlin, or UTC.";

    public static LocalTimes In(string? name) => new(name is null ? TimeZoneInfo.Utc : Find(name) ?? throw new InputException(Unknown(name)));

    /// <summary>
    /// The instants at which the clock showed this. They differ only in the hour that repeats when the clocks go back.
    /// A time that the clocks skipped is read as if they had not yet gone forward.
    /// </summary>
    public (long Earlier, long Later) ToUtc(Stamp stamp)
    {
        if (stamp.OffsetMinutes is not null || IsUtc)
            return Once(stamp.Ticks - ((stamp.OffsetMinutes ?? 0) * TimeSpan.TicksPerMinute));

        var day = stamp.Ticks / TimeSpan.TicksPerDay;
        if (!_offsetsAroundDay.TryGetValue(day, out var offsets))
            _offsetsAroundDay[day] = offsets = (OffsetAt((day - 1) * TimeSpan.TicksPerDay), OffsetAt((day + 2) * TimeSpan.TicksPerDay));
        var (before, after) = (stamp.Ticks - offsets.Before.Ticks, stamp.Ticks - offsets.After.Ticks);
        if (before == after || OffsetAt(after) != offsets.After)
            return Once(before);
        return OffsetAt(before) == offsets.Before ? (before, after) : Once(after);
    }

    private static (long, long) Once(long ticks) => (ticks, ticks);

    private TimeSpan OffsetAt(long utcTicks) => zone.GetUtcOffset(Ticks.ToTime(utcTicks));
}
