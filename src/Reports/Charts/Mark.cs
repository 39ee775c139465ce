namespace Survival.Reports.Charts;

internal enum Emphasis
{
    Normal,
    Bold,

    /// <summary>For one of very many.</summary>
    Faint,
}

/// <summary>Something drawn on a chart. Points that are not finite, or that have no place on a log axis, are left out.</summary>
internal abstract record Mark
{
    /// <summary>How many series have a look of their own.</summary>
    public const int SeriesCount = 7;

    /// <summary>Its entry in the legend, if any. Marks with the same label and series share one.</summary>
    public string? Label { get; init; }

    /// <summary>Picks colour, dash and marker: 0 is the colour of text, and 1 to <see cref="SeriesCount"/> repeat after that.</summary>
    public int Series { get; init; } = 1;

    public Emphasis Emphasis { get; init; }

    /// <summary>Shown when the pointer rests on it.</summary>
    public string? Tooltip { get; init; }
}

internal sealed record Line(IReadOnlyList<(double X, double Y)> Points) : Mark
{
    /// <summary>Holds each value until the next point.</summary>
    public bool Stepped { get; init; }
}

internal sealed record Band(IReadOnlyList<(double X, double Low, double High)> Points) : Mark
{
    /// <summary>Holds each range until the next point.</summary>
    public bool Stepped { get; init; }
}

internal sealed record Dots(IReadOnlyList<(double X, double Y)> Points) : Mark;

/// <summary>Upright bars from 0, centred on their X.</summary>
internal sealed record Bars(IReadOnlyList<(double X, double Y)> Points) : Mark;

/// <summary>Level ranges, as in a forest plot.</summary>
internal sealed record Whiskers(IReadOnlyList<(double Low, double High, double Y)> Ranges) : Mark;

/// <summary>A reference line across the whole chart, at an X or at a Y, with a word beside it.</summary>
internal sealed record Rule(double? X = null, double? Y = null, string? Text = null) : Mark;
