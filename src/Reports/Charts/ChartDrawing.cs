namespace Survival.Reports.Charts;

/// <summary>Lays a chart out: the frame, ticks, labels and legend around its marks.</summary>
internal sealed class ChartDrawing
{
    private const double Top = 8;
    private const double RightMargin = 22;
    private const double AxisMargin = 42;
    private const double RowHeight = 16;

    /// <summary>Text cannot be measured here, so margins allow this much for a character.</summary>
    private const double CharacterWidth = 7.2;
    private const int LongestLabel = 26;
    private readonly Chart _chart;
    private readonly Ruler _x;
    private readonly Ruler _y;
    private readonly Plot _plot;
    private readonly double _tickWidth;

    public ChartDrawing(Chart chart)
    {
        _chart = chart;
        var height = chart.Height - Top - AxisMargin;
        _y = new Ruler(chart.Y, chart.Marks.SelectMany(Extent).Select(point => point.Y), (int)(height / (chart.Y.Categories is null ? 36 : 14)));
        _tickWidth = CharacterWidth * _y.Ticks.Select(tick => Short(tick.Text).Length).DefaultIfEmpty().Max();
        var rowWidth = chart.TickRows.Select(row => (CharacterWidth * Short(row.Label).Length) + 30).DefaultIfEmpty().Max();
        var left = Math.Ceiling(Math.Max(_tickWidth + (chart.Y.Label == "" ? 12 : 30), rowWidth));
        var width = chart.Width - left - RightMargin;
        _x = new Ruler(chart.X, chart.Marks.SelectMany(Extent).Select(point => point.X), Math.Max(2, (int)(width / 56)));
        _plot = new Plot(left, Top, width, height, _x, _y, FromTop: chart.Y.Categories is not null);
    }

    public Html Figure()
    {
        var description = _chart.Description is null ? default : Html.Of($"<small>{_chart.Description}</small>");
        var height = _chart.Height + (_chart.TickRows.Count * RowHeight);
        var (left, top, width, inner) = (_plot.Left - Plot.Bleed, Top - Plot.Bleed, _plot.Width + (2 * Plot.Bleed), _plot.Height + (2 * Plot.Bleed));

        // The inner svg cuts off what overflows it, which a clip path could do only through an id.
        return Html.Of($"""
            <figure class="chart"><figcaption>{_chart.Title}{description}</figcaption>
            <svg class="plot" viewBox="0 0 {_chart.Width} {height}" role="img" aria-label="{_chart.Title}">
            {Frame()}{_chart.TickRows.Select(TickRow)}
            <svg x="{left}" y="{top}" width="{width}" height="{inner}" viewBox="{left} {top} {width} {inner}">{_chart.Marks.Select(_plot.Draw)}</svg>
            </svg>{Legend()}</figure>
            """);
    }

    private static IEnumerable<(double X, double Y)> Extent(Mark mark) => mark switch
    {
        Line line => line.Points,
        Dots dots => dots.Points,
        Band band => band.Points.SelectMany(point => new[] { (point.X, point.Low), (point.X, point.High) }),
        Bars bars =>
            bars.Points.SelectMany(point => new[] { (point.X - (Plot.Spacing(bars) / 2), 0), (point.X + (Plot.Spacing(bars) / 2), point.Y) }),
        Whiskers whiskers => whiskers.Ranges.SelectMany(range => new[] { (range.Low, range.Y), (range.High, range.Y) }),
        Rule rule => [(rule.X ?? double.NaN, rule.Y ?? double.NaN)],
        _ => [],
    };

    private static string Short(string text) =>
        text.Length <= LongestLabel ? text : text[..(LongestLabel - (char.IsLowSurrogate(text[LongestLabel - 1]) ? 2 : 1))] + "…";

    private Html Frame()
    {
        var (left, right, bottom) = (_plot.Left, _plot.Left + _plot.Width, Top + _plot.Height);
        var (labelX, labelY) = (left - _tickWidth - 18, (Top + bottom) / 2);
        var xTicks = _x.Ticks.Select(tick => Html.Of($"""
            <path class="grid" d="M{_plot.X(tick.Value):0.#} {Top}V{bottom + 4}"/>
            <text x="{_plot.X(tick.Value):0.#}" y="{bottom + 17}" text-anchor="middle">{Short(tick.Text)}</text>
            """));
        var yTicks = _y.Ticks.Select(tick => Html.Of($"""
            <path class="grid" d="M{left - 4} {_plot.Y(tick.Value):0.#}H{right}"/>
            <text x="{left - 7}" y="{_plot.Y(tick.Value) + 4:0.#}" text-anchor="end">{Short(tick.Text)}</text>
            """));
        return Html.Of($"""
            {xTicks}{yTicks}<path class="axis" d="M{left} {Top}V{bottom}H{right}"/>
            <text class="axis-label" x="{(left + right) / 2}" y="{bottom + 35}" text-anchor="middle">{_chart.X.Label}</text>
            <text class="axis-label" transform="translate({labelX:0.#} {labelY}) rotate(-90)" text-anchor="middle">{_chart.Y.Label}</text>
            """);
    }

    private Html TickRow(TickRow row, int index)
    {
        var y = _chart.Height + (RowHeight * index) + 11;
        var figures = _x.Ticks.Select(tick =>
            Html.Of($"""<text x="{_plot.X(tick.Value):0.#}" y="{y}" text-anchor="middle">{row.TextAt(tick.Value)}</text>"""));
        return Html.Of($"""<text class="ink {Plot.SeriesClass(row.Series)}" x="0" y="{y}">{Short(row.Label)}</text>{figures}""");
    }

    private Html Legend()
    {
        var entries = _chart.Marks.Where(mark => mark.Label is not null).GroupBy(mark => (mark.Label, mark.Series)).Select(entry =>
        {
            var swatches = entry.DistinctBy(mark => mark.GetType()).Select(Plot.Swatch);
            return Html.Of($"""<li><svg viewBox="0 0 28 12" aria-hidden="true">{swatches}</svg>{entry.Key.Label}</li>""");
        }).ToList();
        return entries.Count == 0 ? default : Html.Of($"""<ul class="legend">{entries}</ul>""");
    }
}
