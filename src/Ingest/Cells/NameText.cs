using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Cells;

/// <summary>Text cells, made the same whatever program saved them.</summary>
internal static class NameText
{
    /// <summary>UTF-8, with any byte that is not read as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);
        var (text, length) = (new char[bytes.Length], 0);
        while (Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false) is var status)
        {
            length += written;
            if (status == OperationStatus.Done)
                break;
            length += TextEncodings.Western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }

        return new string(text, 0, length);
    }

    /// <summary>Without stray or invisible spaces, and with accents composed.</summary>
    public static string Clean(string text)
    {
        if (!Ascii.IsValid(text))
            text = Spelling.Normalize(text, NormalizationForm.FormC).Replace('\u00A0', ' ').Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F');
        return text.Trim();
    }

    /// <summary>A stored number as a name: 7.0 is "7", as it would be in a text file.</summary>
    public static string OfNumber(ReadOnlySpan<byte> number) =>
        number.ContainsAny(".eE"u8) && NumberText.TryPlain(number, NumberText.Point, out var value) && double.IsInteger(value)
            && Math.Abs(value) < 1e15
            ? ((long)value).ToString(CultureInfo.InvariantCulture)
            : Encoding.UTF8.GetString(number);

    /// <summary>Undoes the two guards that keep a spreadsheet from changing a cell: ="007" and '=A1.</summary>
    public static string Unguard(string text) => text switch
    {
        ['=', '"', .. var inner, '"'] => inner,
        ['\'', '=' or '+' or '-' or '@', ..] => text[1..],
        _ => text,
    };

    /// <summary>Western words have a few accented letters among plain ones. Other scripts, read as Western, have hardly any plain ones.</summary>
    public static bool LooksWestern(ReadOnlySpan<byte> bytes)
    {
        int run = 0, high = 0;
        foreach (var character in bytes)
        {
            run = character >= 0x80 ? run + 1 : 0;
            high += character >= 0x80 ? 1 : 0;
            if (run > 2 || character is (>= 0x81 and <= 0x89) or 0x8B or 0x8D or 0x8F or 0x90 or 0x9D or 0xA1)
                return false;
        }

        return 2 * high <= bytes.Length + 1;
    }
}
