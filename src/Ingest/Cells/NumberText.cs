using System.Buffers.Text;
using System.Collections.Frozen;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Survival.Ingest.Cells;

/// <summary>A cell's value under each decimal mark; null where that mark cannot explain it.</summary>
/// <param name="Unit">What was typed beside the number, or empty.</param>
internal readonly record struct SpeltNumber(double? WithPoint, double? WithComma, string Unit)
{
    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>Such as 1,234: a thousand and more, or a little over one.</summary>
    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && !point.Equals(comma);

    /// <summary>The one decimal mark that explains the cell, or 0.</summary>
    public byte Mark => (WithPoint, WithComma) switch { ({ }, null) => NumberText.Point, (null, { }) => NumberText.Comma, _ => 0 };
}

/// <summary>Numbers as programs write them, quickly, and as people do.</summary>
internal static partial class NumberText
{
    public const byte Point = (byte)'.';
    public const byte Comma = (byte)',';
    private const int LongestNumber = 400;

    private static readonly FrozenSet<string> Units = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        ("% ° °c °f degc degf deg c f h hr hrs hour hours min s sec ms d day days week weeks month months year years yr cycles " +
         "km mi mile miles m mm cm ft km/h kph mph m/s mm/s m/s2 l ml gal l/h kg g t lb lbs bar mbar psi pa kpa mpa hpa " +
         "rpm hz v mv kv a ma w kw mw kwh wh ah nm n kn db ppm $ € £ ¥ usd eur gbp").Split(' '));

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsUnit(string text) => Units.Contains(text);

    /// <summary>Digits with a sign, an exponent and the given mark. With a mark of 0, whole numbers only.</summary>
    public static bool TryPlain(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        // Up to 15 digits and their power of ten are both exact, so one division rounds correctly.
        value = 0;
        if (text.IsEmpty)
            return false;
        var negative = text[0] == '-';
        var digits = negative ? text[1..] : text;
        if (digits.Length >= PowersOfTen.Length)
            return TryLong(text, mark, out value);

        long whole = 0;
        var markAt = -1;
        for (var i = 0; i < digits.Length; i++)
        {
            var digit = (uint)(digits[i] - '0');
            if (digit <= 9)
                whole = (10 * whole) + digit;
            else if (digits[i] == mark && markAt < 0 && mark != 0)
                markAt = i;
            else
                return TryLong(text, mark, out value);
        }

        value = markAt < 0 ? whole : whole / PowersOfTen[digits.Length - 1 - markAt];
        value = negative ? -value : value;
        return digits.Length > (markAt < 0 ? 0 : 1);
    }

    /// <summary>Whether a cell says that there is no value. NaN is not such a word: it is a value, which is dropped and counted later.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) => text.Length switch
    {
        0 => true,
        1 => text[0] is (byte)'-' or (byte)'?' or (byte)'.',
        2 => Ascii.EqualsIgnoreCase(text, "na"u8) || text.SequenceEqual("--"u8) || text.SequenceEqual(@"\N"u8),
        3 => Ascii.EqualsIgnoreCase(text, "n/a"u8) || text.SequenceEqual("NaT"u8) || text.SequenceEqual("–"u8) || text.SequenceEqual("—"u8),
        4 => Ascii.EqualsIgnoreCase(text, "null"u8) || Ascii.EqualsIgnoreCase(text, "none"u8) || Ascii.EqualsIgnoreCase(text, "#n/a"u8)
            || text.SequenceEqual("<NA>"u8),
        _ => false,
    };

    /// <summary>A switch as a gauge: 1 for true, yes or on, and 0 for their opposites.</summary>
    public static double? Switch(ReadOnlySpan<byte> text) =>
        Ascii.EqualsIgnoreCase(text, "true"u8) || Ascii.EqualsIgnoreCase(text, "yes"u8) || Ascii.EqualsIgnoreCase(text, "on"u8) ? 1
        : Ascii.EqualsIgnoreCase(text, "false"u8) || Ascii.EqualsIgnoreCase(text, "no"u8) || Ascii.EqualsIgnoreCase(text, "off"u8) ? 0
        : null;

    /// <summary>Reads thousands separators, accountants' negatives, full-width digits, and a unit beside the number.</summary>
    public static SpeltNumber Read(ReadOnlySpan<byte> cell)
    {
        if (cell.Length > LongestNumber)
            return new SpeltNumber(null, null, "");
        if (TryPlain(cell, 0, out var whole))
            return new SpeltNumber(whole, whole, "");

        var text = Spelling.Normalize(NameText.Decode(cell), NormalizationForm.FormKC).Replace('−', '-').Replace('–', '-').Trim();
        if (NotFinite(text) is { } special)
            return new SpeltNumber(special, special, "");
        var bracketed = text is ['(', .., ')'];
        var parts = Shape().Match(bracketed ? text[1..^1] : text);
        var unit = parts.Groups["before"].Value + parts.Groups["after"].Value;
        var minuses = parts.Groups["minus"].Captures.Count + (bracketed ? 1 : 0);
        if (!parts.Success || minuses > 1 || (unit.Length > 0 && !IsUnit(unit)))
            return new SpeltNumber(null, null, "");

        double? Under(Regex grammar, char mark)
        {
            var digits = parts.Groups["digits"].Value;
            if (!grammar.IsMatch(digits))
                return null;
            var plain = string.Concat(digits.Where(character => char.IsAsciiDigit(character) || character == mark)).Replace(mark, '.');
            return (minuses == 1 ? -1 : 1) * double.Parse(plain + parts.Groups["exponent"].Value, CultureInfo.InvariantCulture);
        }

        return new SpeltNumber(Under(PointGrammar(), '.'), Under(CommaGrammar(), ','), unit.ToLowerInvariant());
    }

    private static double? NotFinite(string text) => text.ToLowerInvariant() switch
    {
        "nan" or "-nan" => double.NaN,
        "inf" or "+inf" or "infinity" or "+infinity" or "∞" => double.PositiveInfinity,
        "-inf" or "-infinity" or "-∞" => double.NegativeInfinity,
        _ => null,
    };

    private static bool TryLong(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber || (mark != Point && text.Contains(Point)))
            return false;
        if (mark != Comma)
            return Utf8Parser.TryParse(text, out value, out var used) && used == text.Length;
        Span<byte> pointed = stackalloc byte[text.Length];
        text.Replace(pointed, Comma, Point);
        return TryLong(pointed, Point, out value);
    }

    [GeneratedRegex(@"\A(?:\+|(?<minus>-))? ?(?<before>[$€£¥])? ?(?<minus>-)?(?<digits>[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?[.,]?)" +
        @"(?<exponent>[eE][+-]?[0-9]{1,4})?(?<minus>-)? ?(?<after>[^0-9 .,-][^ ]{0,7})?\z")]
    private static partial Regex Shape();

    // The second alternative is the Indian grouping, 12,34,567.
    [GeneratedRegex(@"\A(?:[0-9]*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}|[1-9][0-9]{0,2}([,'’ ])[0-9]{3}(?:\1[0-9]{3})*)(?:\.[0-9]*)?\z")]
    private static partial Regex PointGrammar();

    [GeneratedRegex(@"\A(?:[0-9]*|[1-9][0-9]{0,2}([.'’ ])[0-9]{3}(?:\1[0-9]{3})*)(?:,[0-9]+)?\z")]
    private static partial Regex CommaGrammar();
}
