using Survival.Ingest.Cells;

namespace Survival.Ingest.Records;

/// <summary>
/// Steps through JSON whose layout is known in advance, several times faster than a full parser. It takes nothing that one would refuse,
/// and where it says no, the full parser decides.
/// </summary>
internal ref struct PlainJson(ReadOnlySpan<byte> text)
{
    private ReadOnlySpan<byte> _rest = text;

    public readonly bool AtEnd => _rest.TrimStart(" \r\n"u8).IsEmpty;

    /// <summary>Takes a bracket, comma or colon, and one space after it.</summary>
    public bool Take(char mark)
    {
        if (_rest.IsEmpty || _rest[0] != mark)
            return false;
        _rest = _rest[(_rest is [_, (byte)' ', ..] ? 2 : 1)..];
        return true;
    }

    /// <param name="key">As it stands between its quotes.</param>
    public bool TakeKey(scoped ReadOnlySpan<byte> key)
    {
        if (_rest.Length < key.Length + 2 || _rest[0] != '"' || _rest[key.Length + 1] != '"' || !_rest[1..].StartsWith(key))
            return false;
        _rest = _rest[(key.Length + 2)..];
        return Take(':');
    }

    /// <summary>Takes a string without escapes.</summary>
    public bool TakeText(out ReadOnlySpan<byte> value)
    {
        value = default;
        if (_rest is not [(byte)'"', ..])
            return false;
        var end = 1;
        while (end < _rest.Length && _rest[end] is >= (byte)' ' and not ((byte)'"' or (byte)'\\'))
            end++;
        if (end == _rest.Length || _rest[end] != '"')
            return false;
        value = _rest[1..end];
        _rest = _rest[(end + 1)..];
        return true;
    }

    /// <summary>Takes a number up to its exponent, if it has one.</summary>
    public bool TakeNumber(out double value)
    {
        var first = _rest is [(byte)'-', ..] ? 1 : 0;
        var end = first;
        while (end < _rest.Length && (char.IsAsciiDigit((char)_rest[end]) || _rest[end] == '.'))
            end++;
        var isJson = _rest[first..end] is not ([] or [(byte)'.', ..] or [.., (byte)'.'] or [(byte)'0', not (byte)'.', ..]);
        var number = _rest[..end];
        _rest = _rest[end..];
        return NumberText.TryPlain(number, NumberText.Point, out value) && isJson;
    }
}
