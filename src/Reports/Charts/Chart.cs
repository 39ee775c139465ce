namespace Survival.Reports.Charts;

/// <summary>
/// A chart as data. It is drawn as inline SVG with no script, style attribute or id, so any number of them fit on a page under a strict content
/// security policy. <see cref="StyleSheets.Charts"/> gives it its look.
/// </summary>
/// <param name="Marks">Drawn in order. Those with a label make the legend.</param>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Mark> Marks)
{
    /// <summary>A sentence under the title, on how to read it.</summary>
    public string? Description { get; init; }

    /// <summary>The size at which text is 12 pixels high. The drawing scales to its container.</summary>
    public int Width { get; init; } = 480;

    public int Height { get; init; } = 290;

    /// <summary>Rows of figures under the horizontal axis, one at each tick, such as numbers at risk.</summary>
    public IReadOnlyList<TickRow> TickRows { get; init; } = [];

    public Html ToHtml() => new ChartDrawing(this).Figure();
}

internal sealed record TickRow(string Label, Func<double, string> TextAt, int Series = 0);

internal enum AxisScale
{
    Linear,
    Log,

    /// <summary>Shares between 0 and 1 at log(−log(1 − share)), on which a Weibull distribution is a straight line.</summary>
    Weibull,

    /// <summary>Values from <see cref="Axis.ValueOf"/>, marked with UTC dates.</summary>
    Time,
}

internal sealed record Axis(string Label, AxisScale Scale = AxisScale.Linear)
{
    /// <summary>A fixed end; by default the axis covers the marks. What lies outside is cut off.</summary>
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Writes shares as percentages.</summary>
    public bool Percent { get; init; }

    /// <summary>Names for the values 0, 1, 2 and so on, from the left or from the top.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>A unit as it reads after "per": "cycles" becomes "cycle", while "ms" stays.</summary>
    public static string One(string unit) => unit is { Length: > 3 } and [.., not 's', 's'] ? unit[..^1] : unit;

    public static double ValueOf(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalDays;
}
