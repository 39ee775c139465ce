using System.Globalization;
using System.Text.RegularExpressions;

namespace Survival.Ingest.Fleet;

/// <summary>Lengths of time as the fleet file spells them: 15m, 6h, 1d, 2 weeks.</summary>
internal static partial class Durations
{
    private const double LongestSeconds = 100 * 365.25 * 86_400;
    private static readonly (char Letter, long Seconds)[] Units = [('w', 604_800), ('d', 86_400), ('h', 3600), ('m', 60), ('s', 1)];

    public static TimeSpan? Parse(string text)
    {
        var match = Pattern().Match(text);
        var seconds = match.Groups["count"].Captures.Zip(match.Groups["unit"].Captures).Sum(part =>
            double.Parse(part.First.Value, CultureInfo.InvariantCulture)
            * Units.First(unit => unit.Letter == char.ToLowerInvariant(part.Second.Value[0])).Seconds);
        return seconds is >= 1 and <= LongestSeconds ? TimeSpan.FromSeconds(Math.Round(seconds)) : null;
    }

    public static string Write(TimeSpan length)
    {
        var seconds = (long)length.TotalSeconds;
        var (letter, size) = Units.Skip(1).First(unit => seconds % unit.Seconds == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / size}{letter}");
    }

    // A capital M alone is refused: it means a month to many.
    [GeneratedRegex(
        @"^(?:(?<count>[0-9]{1,10}(?:\.[0-9]+)?) ?(?<unit>m|(?i:weeks?|w|days?|d|hours?|hrs?|h|minutes?|mins?|seconds?|secs?|s)) ?){1,4}$")]
    private static partial Regex Pattern();
}
