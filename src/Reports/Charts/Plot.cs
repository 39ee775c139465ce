using System.Globalization;
using System.Text;

namespace Survival.Reports.Charts;

/// <summary>The rectangle within a chart's axes, and how each kind of mark is drawn in it.</summary>
internal sealed record Plot(double Left, double Top, double Width, double Height, Ruler Across, Ruler Up, bool FromTop)
{
    /// <summary>How far marks may spill over the axes, so that one on the edge is whole.</summary>
    public const double Bleed = 4;

    /// <summary>Points closer than this look the same, so a curve of a million steps needs only a few hundred.</summary>
    private const double Grain = 0.7;

    /// <summary>Circle, square, triangle, diamond and inverted triangle, each relative to its centre.</summary>
    private static readonly string[] Markers =
    [
        "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", "m-2.7-2.7h5.4v5.4h-5.4z", "m0-3.8l3.6 6.4h-7.2z",
        "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z", "m0 3.8l3.6-6.4h-7.2z",
    ];

    public static string SeriesClass(int series) => $"s{(series <= 0 ? 0 : ((series - 1) % Mark.SeriesCount) + 1)}";

    /// <summary>The distance between bars, which are taken to be evenly spaced.</summary>
    public static double Spacing(Bars bars) => bars.Points.Count < 2 ? 1 : Math.Abs(bars.Points[1].X - bars.Points[0].X);

    public static Html Swatch(Mark mark) => Path(mark with { Tooltip = null }, mark switch
    {
        Band or Bars => "M0 0H28V12H0z",
        Dots => "M14 6" + Marker(mark),
        _ => "M0 6H28",
    });

    public double X(double value) => Left + (Width * Near(Across.Share(value)));

    public double Y(double value) => Top + (Height * Near(FromTop ? Up.Share(value) : 1 - Up.Share(value)));

    public Html Draw(Mark mark) => mark switch
    {
        Line line => Path(mark, Joined(Trace(line.Points, line.Stepped))),
        Band band => Path(mark, Outline(band)),
        Dots dots => Path(mark, string.Concat(Placed(dots.Points).DistinctBy(Spot).Select(dot => Move(dot) + Marker(mark)))),
        Bars bars =>
            Path(mark, string.Concat(bars.Points.Where(bar => double.IsFinite(X(bar.X) + Y(bar.Y))).Select(bar => Bar(bar, 0.4 * Spacing(bars))))),
        Whiskers whiskers =>
            Path(mark, string.Concat(whiskers.Ranges.Select(range => Joined(Trace([(range.Low, range.Y), (range.High, range.Y)], false))))),
        Rule rule => Draw(rule),
        _ => default,
    };

    /// <summary>Browsers draw huge coordinates badly, and whatever is this far out is cut off anyway.</summary>
    private static double Near(double share) => double.IsFinite(share) ? Math.Clamp(share, -20, 20) : double.NaN;

    /// <summary>Markers this close hide each other, so one of them is enough.</summary>
    private static (int, int) Spot((double X, double Y) point) => ((int)(point.X / 2), (int)(point.Y / 2));

    private static string Marker(Mark mark) => Markers[Math.Max(0, mark.Series - 1) % Markers.Length];

    private static string Move((double X, double Y) point) => string.Create(CultureInfo.InvariantCulture, $"M{point.X:0.#} {point.Y:0.#}");

    private static Html Path(Mark mark, string path)
    {
        var kind = mark switch { Line => "line", Band => "band", Dots => "dots", Bars => "bars", Whiskers => "whisker", _ => "rule" };
        var emphasis = mark.Emphasis switch { Emphasis.Bold => " bold", Emphasis.Faint => " faint", _ => "" };
        var tooltip = mark.Tooltip is null ? default : Html.Of($"<title>{mark.Tooltip}</title>");
        return path == "" ? default : Html.Of($"""<path class="{kind} {SeriesClass(mark.Series)}{emphasis}" d="{path}">{tooltip}</path>""");
    }

    private static string Joined(IEnumerable<(double X, double Y)> points)
    {
        var path = new StringBuilder();
        foreach (var (x, y) in points)
            path.Append(path.Length == 0 ? 'M' : ' ').Append(CultureInfo.InvariantCulture, $"{x:0.#} {y:0.#}");
        return path.ToString();
    }

    private IEnumerable<(double X, double Y)> Placed(IEnumerable<(double X, double Y)> points) =>
        points.Select(point => (X: X(point.X), Y: Y(point.Y))).Where(point => double.IsFinite(point.X + point.Y));

    private List<(double X, double Y)> Trace(IEnumerable<(double X, double Y)> points, bool stepped)
    {
        List<(double X, double Y)> trace = [];
        (double X, double Y)? last = null;
        void Visit((double X, double Y) point)
        {
            if (trace.Count == 0 || Math.Abs(point.X - trace[^1].X) + Math.Abs(point.Y - trace[^1].Y) >= Grain)
                trace.Add(point);
            last = point;
        }

        foreach (var point in Placed(points))
        {
            if (stepped && last is { } before)
                Visit((point.X, before.Y));
            Visit(point);
        }

        if (last is { } end && trace[^1] != end)
            trace.Add(end);
        return trace;
    }

    private string Outline(Band band)
    {
        var points = band.Points.Where(point => double.IsFinite(Y(point.Low) + Y(point.High))).ToList();
        var back = Trace(points.Select(point => (point.X, point.Low)), band.Stepped);
        back.Reverse();
        return Joined([.. Trace(points.Select(point => (point.X, point.High)), band.Stepped), .. back]);
    }

    private string Bar((double X, double Y) bar, double half)
    {
        var foot = double.IsFinite(Y(0)) ? Y(0) : Top + Height;
        return Joined([(X(bar.X - half), foot), (X(bar.X - half), Y(bar.Y)), (X(bar.X + half), Y(bar.Y)), (X(bar.X + half), foot)]);
    }

    /// <summary>An upright rule's text stands on the roomier side, and lower for each series so that two rules' texts do not collide.</summary>
    private Html Draw(Rule rule)
    {
        var (x, y, right) = (X(rule.X ?? double.NaN), Y(rule.Y ?? double.NaN), Left + Width);
        if (double.IsNaN(x) && double.IsNaN(y))
            return default;

        var isLeft = x < Left + (0.6 * Width);
        var (ends, textX, textY, anchor) = double.IsNaN(x)
            ? (Joined([(Left, y), (right, y)]), Left + 6, y < Top + 18 ? y + 14 : y - 5, "start")
            : (Joined([(x, Top), (x, Top + Height)]), x + (isLeft ? 5 : -5), Top + 12 + (14 * (rule.Series % 4)), isLeft ? "start" : "end");
        var text = Html.Of($"""
            <text class="note ink {SeriesClass(rule.Series)}" x="{textX:0.#}" y="{textY:0.#}" text-anchor="{anchor}">{rule.Text}</text>
            """);
        return Html.Of($"{Path(rule, ends)}{(rule.Text is null ? default : text)}");
    }
}
