namespace Survival.Ingest.Cells;

/// <summary>The quick path for the spelling that nearly all telemetry uses: 2026-03-01T08:15:00, with an optional fraction and offset.</summary>
internal static class IsoTime
{
    public static bool TryRead(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        stamp = default;
        if (text.Length < 10 || text[4] != '-' || text[7] != '-')
            return false;

        long timeOfDay = 0;
        int? offset = null;
        if (text.Length > 10 && !TryClock(text[10..], out timeOfDay, out offset))
            return false;
        var (century, year) = (Two(text, 0), Two(text, 2));
        var read = century is < 1 or > 99 || year > 99 ? null : Stamp.Of((100 * century) + year, Two(text, 5), Two(text, 8), timeOfDay, offset);
        stamp = read.GetValueOrDefault();
        return read.HasValue;
    }

    private static bool TryClock(ReadOnlySpan<byte> text, out long ticks, out int? offset)
    {
        (ticks, offset) = (0, null);
        if (text.Length < 9 || text[0] is not ((byte)'T' or (byte)' ') || text[3] != ':' || text[6] != ':')
            return false;
        var (hour, minute, second) = (Two(text, 1), Two(text, 4), Two(text, 7));
        if (hour > 23 || minute > 59 || second > 59)
            return false;

        ticks = ((3600 * hour) + (60 * minute) + second) * TimeSpan.TicksPerSecond;
        var at = 9;
        if (text.Length > 10 && text[at] == '.')
        {
            for (var worth = TimeSpan.TicksPerSecond / 10; ++at < text.Length && char.IsAsciiDigit((char)text[at]); worth /= 10)
                ticks += worth * (text[at] - '0');
        }

        var zone = text[at..];
        if (zone is [(byte)'Z'])
            offset = 0;
        else if (zone is [(byte)'+' or (byte)'-', _, _, (byte)':', _, _] && Two(zone, 1) <= 14 && Two(zone, 4) <= 59)
            offset = (zone[0] == '-' ? -1 : 1) * ((60 * Two(zone, 1)) + Two(zone, 4));
        return zone.IsEmpty || offset.HasValue;
    }

    /// <summary>Two digits, or a number too large for any field.</summary>
    private static int Two(ReadOnlySpan<byte> text, int at)
    {
        var (tens, ones) = ((uint)(text[at] - '0'), (uint)(text[at + 1] - '0'));
        return tens <= 9 && ones <= 9 ? (int)((10 * tens) + ones) : 100;
    }
}
