using System.Text.RegularExpressions;
using Survival.Core;

namespace Survival.Ingest.Survey;

/// <summary>What the data shows of one signal.</summary>
internal sealed partial class SignalSurvey(string name)
{
    private List<(double Hours, double Gain)>? _steps;

    public string Name => name;

    /// <summary>The name's words in lower case, with a space before and after each.</summary>
    private string NameWords { get; } = $" {string.Join(' ', Word().Matches(name).Select(word => word.Value.ToLowerInvariant()))} ";

    public long Count { get; private set; }

    public long NotFinite { get; private set; }

    public double Minimum { get; private set; } = double.PositiveInfinity;

    public double Maximum { get; private set; } = double.NegativeInfinity;

    public Dictionary<string, SeriesSample> ByAsset { get; } = [];

    public bool IsConstant => !(Minimum < Maximum);

    /// <summary>From each sampled reading to the next. Ask only once every reading has been added.</summary>
    public List<(double Hours, double Gain)> Steps => _steps ??=
    [
        .. ByAsset.Values.Select(series => series.InOrder()).SelectMany(points => points.Zip(points.Skip(1)))
            .Select(step => (Ticks.ToHours(step.Second.Time - step.First.Time), step.Second.Value - step.First.Value)),
    ];

    public int Rises => Steps.Count(step => step.Gain > 0);

    public int Falls => Steps.Count(step => step.Gain < 0);

    /// <summary>
    /// A running total rises at most steps and falls only by a slip or a reset. A count that seldom moves, such as of bad sectors, says more
    /// as a level. A telling name lowers the bar, since typed odometers are full of slips.
    /// </summary>
    public bool LooksLikeCounter =>
        Minimum >= 0 && (NameHas("hours hrs smu odometer odo miles mileage km kilometres kilometers cycle cycles total cumulative runtime")
        ? Rises > 0 && Rises >= 3 * Falls
        : Rises >= 8 && Rises >= 19 * Falls && 4 * Rises >= Steps.Count);

    /// <param name="words">Separated by spaces.</param>
    public bool NameHas(string words) => words.Split(' ').Any(word => NameWords.Contains($" {word} ", StringComparison.Ordinal));

    public void Add(double value)
    {
        Count++;
        if (Math.Abs(value) <= Limits.Magnitude)
            (Minimum, Maximum) = (Math.Min(Minimum, value), Math.Max(Maximum, value));
        else
            NotFinite++;
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();
}
