using System.Globalization;
using System.Text.RegularExpressions;

namespace Survival.Ingest.Feeds.Iso15143;

/// <summary>The spellings of units that vendors write beside a value. A bare "ton" is left out: it has three sizes.</summary>
internal static partial class Units
{
    /// <summary>The spelling that the other methods take: letters only, singular, and British.</summary>
    public static string Key(string name) => Spelling.Key(name)
        .Replace("meter", "metre", StringComparison.Ordinal)
        .Replace("liter", "litre", StringComparison.Ordinal)
        .Replace("sper", "per", StringComparison.Ordinal)
        .TrimEnd('s');

    public static Unit? Distance(string key) => key switch
    {
        "kilometre" or "km" => Unit.Same,
        "mile" or "mi" => Unit.Miles,
        "metre" or "m" => Unit.Thousandths,
        _ => null,
    };

    public static Unit? Height(string key) => key switch
    {
        "metre" or "m" => Unit.Same,
        "feet" or "foot" or "ft" => new Unit(3048, 10_000),
        _ => null,
    };

    public static Unit? Volume(string key) => key switch
    {
        "litre" or "l" or "ltr" => Unit.Same,
        "millilitre" or "ml" => Unit.Thousandths,
        "gallon" or "gal" or "usgallon" or "usgal" or "gallonu" or "galu" => new Unit(3_785_411_784, 1e9),
        "imperialgallon" or "ukgallon" or "impgal" => new Unit(454_609, 1e5),
        _ => null,
    };

    public static Unit? Mass(string key) => key switch
    {
        "kilogram" or "kilogramme" or "kg" => Unit.Same,
        "tonne" or "metricton" or "metrictonne" or "t" => new Unit(1000),
        "pound" or "lb" => new Unit(45_359_237, 1e8),
        "shortton" or "uston" => new Unit(90_718_474, 1e5),
        _ => null,
    };

    public static Unit? Speed(string key) => key switch
    {
        "kilometreperhour" or "kmperhour" or "kmh" or "kph" or "kmph" or "kmhr" => Unit.Same,
        "mileperhour" or "mph" => Unit.Miles,
        "metrepersecond" => new Unit(36, 10),
        "knot" or "kn" => Unit.Knots,
        _ => null,
    };

    /// <summary>The hours of an ISO 8601 duration such as P1DT7H2M3S. Years and months have no fixed length, so they must be zero.</summary>
    public static double? DurationHours(string text)
    {
        if (text.Length > 64 || Duration().Match(text) is not { Success: true } match)
            return null;
        double Part(int group) => match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return (24 * Part(1)) + Part(2) + (((60 * Part(3)) + Part(4)) / 3600);
    }

    [GeneratedRegex(@"^P(?=.*[0-9])(?:0+Y)?(?:0+M)?(?:([0-9]+(?:\.[0-9]+)?)D)?"
        + @"(?:T(?:([0-9]+(?:\.[0-9]+)?)H)?(?:([0-9]+(?:\.[0-9]+)?)M)?(?:([0-9]+(?:\.[0-9]+)?)S)?)?$")]
    private static partial Regex Duration();
}
