using System.Text;

namespace Survival.Ingest.Cells;

/// <summary>
/// Dates and times of day as people and programs spell them. Unlike the runtime's parser it never guesses: it depends on no culture, fills in
/// no missing year, and leaves the order of day and month open.
/// </summary>
internal ref struct DateText
{
    private const int Longest = 96;
    private ReadOnlySpan<char> _rest;

    private DateText(ReadOnlySpan<char> text) => _rest = text;

    private readonly char Next => _rest.IsEmpty ? '\0' : _rest[0];

    // IndexOfAnyExceptInRange boxes its bounds until the runtime has optimised it.
    private readonly int DigitsAhead
    {
        get
        {
            var count = 0;
            while (count < _rest.Length && char.IsAsciiDigit(_rest[count]))
                count++;
            return count;
        }
    }

    public static SpeltDate? Date(ReadOnlySpan<byte> cell)
    {
        Span<char> characters = stackalloc char[Longest];
        return Encoding.UTF8.TryGetChars(cell, characters, out var length) ? new DateText(characters[..length]).ReadDate() : null;
    }

    /// <summary>A time of day alone, such as 14:05 or 2:05 PM.</summary>
    public static Stamp? TimeOfDay(ReadOnlySpan<byte> cell)
    {
        Span<char> characters = stackalloc char[Longest];
        if (!Encoding.UTF8.TryGetChars(cell, characters, out var length) || !cell.ContainsAny(":mM"u8))
            return null;
        var text = new DateText(characters[..length]);
        return text.ReadClock() is { } ticks && text.TryZone(out var offset) && text._rest.IsEmpty ? new Stamp(ticks, offset) : null;
    }

    /// <summary>A zone alone, such as +01:00, UTC-5 or CEST.</summary>
    public static int? OffsetMinutes(string zone)
    {
        var text = new DateText(zone);
        return text.TryZone(out var offset) && text._rest.IsEmpty ? offset : null;
    }

    private SpeltDate? ReadDate()
    {
        Span<int> fields = stackalloc int[3];
        var (count, monthAt, yearAt, separator) = (0, -1, -1, ' ');
        for (SkipFillers(); count < 3 && !_rest.IsEmpty; SkipFillers(count < 3))
        {
            var digits = DigitsAhead;
            if (digits == 8 && count == 0)
            {
                (fields[0], fields[1], fields[2], count, yearAt) = (Number(4), Number(2), Number(2), 3, 0);
            }
            else if (digits is 1 or 2 or 4)
            {
                if (digits < _rest.Length && _rest[digits] == ':' && count == 2 && monthAt >= 0 && digits < 4)
                    break;
                yearAt = digits == 4 ? count : yearAt;
                fields[count++] = Number(digits);
                separator = count == 1 ? Next : separator;
                if (digits == 4 && fields[count - 1] < 100)
                    return null;
            }
            else if (digits == 0 && monthAt < 0 && DateWords.Month(Word()) is { } month)
            {
                fields[monthAt = count++] = month;
            }
            else
            {
                return null;
            }
        }

        long? clock = null;
        if ((DigitsAhead > 0 && (clock = ReadClock()) is null) || !TryZone(out var offset))
            return null;
        if (count == 2 && clock is not null && DigitsAhead == 4)
            fields[yearAt = count++] = Number(4);
        if (!_rest.IsEmpty)
            return null;

        // A month alone, as in monthly data, is its first day. "2024.5" is a number.
        if (count == 2 && yearAt >= 0 && clock is null && (monthAt >= 0 || separator is '-' or '/' or '年'))
            return new SpeltDate(fields[yearAt], fields[1 - yearAt], 1, DateOrder.Ymd, separator, null, offset);
        if (count < 3 || yearAt == 1 || monthAt == 2)
            return null;
        DateOrder? order = yearAt == 0 ? DateOrder.Ymd : monthAt == 0 ? DateOrder.Mdy : monthAt == 1 ? DateOrder.Dmy : null;
        return new SpeltDate(fields[0], fields[1], fields[2], order, separator, clock, offset);
    }

    private long? ReadClock()
    {
        var digits = DigitsAhead;
        if (digits is not (1 or 2 or 4 or 6))
            return null;
        var (hour, minute, second) = (Number(Math.Min(digits, 2)), digits >= 4 ? Number(2) : 0, digits == 6 ? Number(2) : 0);
        var hasSeconds = digits == 6;
        if (digits <= 2 && Next is ':' or '.' && Next is var separator && Take(separator))
        {
            if (DigitsAhead is not (1 or 2))
                return null;
            minute = Number(DigitsAhead);
            if ((hasSeconds = Take(separator)) && DigitsAhead is not (1 or 2))
                return null;
            second = hasSeconds ? Number(DigitsAhead) : 0;
        }

        long fraction = 0;
        if (hasSeconds && (Take('.') || Take(',')))
        {
            for (var worth = TimeSpan.TicksPerSecond / 10; DigitsAhead > 0; worth /= 10)
                fraction += worth * Number(1);
        }

        _rest = _rest.TrimStart();
        var afternoon = Take("pm") || Take("p.m.");
        if (afternoon || Take("am") || Take("a.m."))
            hour = hour > 12 ? int.MaxValue : (hour % 12) + (afternoon ? 12 : 0);
        var valid = minute <= 59 && second <= 60 && (hour <= 23 || (hour == 24 && minute + second + fraction == 0));
        return valid ? (((3600L * hour) + (60 * minute) + second) * TimeSpan.TicksPerSecond) + fraction : null;
    }

    private bool TryZone(out int? minutes)
    {
        minutes = null;
        _rest = _rest.TrimStart();
        if (char.IsLetter(Next) && (minutes = DateWords.OffsetMinutes(Word())) is null)
            return false;
        _rest = _rest.TrimStart();
        if (minutes is null or 0 && Next is '+' or '-' or '−')
        {
            var sign = Next == '+' ? 1 : -1;
            _rest = _rest[1..];
            var digits = DigitsAhead;
            if (digits is not (1 or 2 or 4))
                return false;
            var hours = Number(Math.Min(digits, 2));
            var rest = digits == 4 || Take(':') ? (DigitsAhead == 2 ? Number(2) : 60) : 0;
            if (hours > 14 || rest > 59)
                return false;
            minutes = sign * ((60 * hours) + rest);

            // Java, JavaScript and Go repeat the zone by name after its offset.
            _rest = _rest.TrimStart();
            if (_rest is ['[', .., ']'] or ['(', .., ')'] || !_rest.ContainsAnyExceptInRange('A', 'Z'))
                _rest = [];
        }

        _rest = _rest.TrimStart();
        return true;
    }

    /// <summary>After the date, a hyphen begins an offset unless a space follows it.</summary>
    private void SkipFillers(bool withinDate = true)
    {
        while (true)
        {
            var before = _rest;
            if (char.IsWhiteSpace(Next) || Next is '/' or '.' or ',' or '_' || (Next == '-' && (withinDate || _rest is [_, ' ', ..])))
            {
                _rest = _rest[1..];
            }
            else if (!DateWords.IsFiller(Word()))
            {
                _rest = before;
                return;
            }
        }
    }

    private ReadOnlySpan<char> Word()
    {
        var length = 0;
        while (length < _rest.Length && char.IsLetter(_rest[length]))
            length++;
        var word = _rest[..length];
        _rest = _rest[length..];
        return word;
    }

    private int Number(int digits)
    {
        var number = 0;
        foreach (var digit in _rest[..digits])
            number = (10 * number) + (digit - '0');
        _rest = _rest[digits..];
        return number;
    }

    private bool Take(char expected) => Take([expected]);

    private bool Take(scoped ReadOnlySpan<char> expected)
    {
        var found = _rest.StartsWith(expected, StringComparison.OrdinalIgnoreCase);
        _rest = found ? _rest[expected.Length..] : _rest;
        return found;
    }
}
