using System.Globalization;
using System.Text.Json;

namespace Survival.Core;

/// <summary>How names, numbers and times are spelt for people.</summary>
internal static class Words
{
    /// <summary>An enum's value as in JSON, such as <c>found-failed</c>.</summary>
    public static string Of<TEnum>(TEnum value)
        where TEnum : struct, Enum => Spellings<TEnum>.ByValue[value];

    public static TEnum? Parse<TEnum>(string word)
        where TEnum : struct, Enum => Spellings<TEnum>.ByWord.TryGetValue(word, out var value) ? value : null;

    /// <summary>At least three significant digits, with thousands separators; a dash for an undefined value.</summary>
    public static string Number(double? value) => value switch
    {
        not { } or double.NaN or double.PositiveInfinity or double.NegativeInfinity => "-",
        0 => "0",
        { } x when Math.Abs(x) is >= 1e12 or < 1e-3 => x.ToString("0.##e+0", CultureInfo.InvariantCulture),
        { } x when Math.Abs(x) >= 100 => x.ToString("N0", CultureInfo.InvariantCulture),
        { } x => x.ToString("G3", CultureInfo.InvariantCulture),
    };

    /// <summary>Rounds a positive value to two significant digits.</summary>
    public static double TwoDigits(double value)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(value / step) * step;
    }

    public static string Percent(double? share) =>
        share is { } x && double.IsFinite(x) ? (100 * x).ToString(Math.Abs(x) < 0.1 ? "0.#" : "N0", CultureInfo.InvariantCulture) + "%" : "-";

    /// <summary>Such as "1 life" or "1,204 lives".</summary>
    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    public static string Time(DateTimeOffset? time) => time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>As in the fleet file, such as <c>15m</c> or <c>1d</c>.</summary>
    public static string Duration(TimeSpan span) =>
        span.Ticks % TimeSpan.TicksPerDay == 0 ? FormattableString.Invariant($"{span.TotalDays}d")
        : span.Ticks % TimeSpan.TicksPerHour == 0 ? FormattableString.Invariant($"{span.TotalHours}h")
        : FormattableString.Invariant($"{span.TotalMinutes}m");

    private static class Spellings<TEnum>
        where TEnum : struct, Enum
    {
        public static readonly Dictionary<TEnum, string> ByValue =
            Enum.GetValues<TEnum>().ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

        public static readonly Dictionary<string, TEnum> ByWord = ByValue.ToDictionary(
            pair => pair.Value, pair => pair.Key, StringComparer.OrdinalIgnoreCase);
    }
}
