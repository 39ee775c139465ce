using System.Text.RegularExpressions;
using System.Xml.Linq;
using Survival.Contracts;
using Survival.Core;
using Survival.Reports.Charts;
using Survival.Reports.Pages;
using Survival.Reports.Population;
using Survival.Statistics;

namespace Survival.Reports.Tests;

public partial class PageTests
{
    public const string Hostile = "<script>alert(\"x\")</script>&'";

    [Fact]
    public void The_page_has_every_chart_and_users_text_stays_text()
    {
        var random = new Random(1);
        Lifetime[] lives = [.. Enumerable.Range(0, 200).Select(i => Lifetime.Of(100 * Math.Pow(-Math.Log(1 - random.NextDouble()), 0.4), i % 4 > 0))];
        var column = new CovariateColumn(Hostile);
        foreach (var _ in lives)
            column.AddText(Hostile + random.Next(2), () => "");
        LifeGroup[] groups = [new(Hostile, Hostile, lives[..100]) { Unit = Hostile }, new("b", Hostile, lives[100..])];
        var analysis =
            Analysis.Of(Hostile, groups, new AnalysisOptions { Costs = new Costs(1, 5), MaxAge = 90 }) with { Cox = CoxSummary.Of(lives, [column]) };

        var page = Parse(PopulationPage.Of(analysis));

        Assert.Equal(["Survival by group", "Survival", "Hazard rate", "Weibull probability plot", "Cost of replacing by age", "Hazard ratios"],
            ChartTitles(page));
        Assert.Contains(Hostile, page.Descendants("h2").Select(heading => heading.Value));
    }

    [Fact]
    public void Any_small_table_gives_a_sound_page_and_sound_JSON() => Seeded.Cases(150, random =>
    {
        var unit = Math.Pow(10, random.Next(-9, 12));
        var groups = Enumerable.Range(0, random.Next(1, 3)).Select(name =>
            new LifeGroup($"{name}", "time", [.. Enumerable.Range(0, random.Next(30)).Select(_ =>
        {
            var entry = random.Next(3) == 0 ? random.Next(5) : 0;
            var time = entry + random.Next(8);
            return random.Next(9) == 0
                ? Lifetime.FailedBetween(unit * time, unit * (time + 2), unit * entry)
                : Lifetime.Of(unit * time, random.Next(3) > 0, unit * entry);
        })]));
        var analysis =
            Analysis.Of("table", groups, new AnalysisOptions { Costs = new Costs(1, random.Next(1, 9)), MaxAge = 4 * unit, Ages = [0, 99 * unit] });

        Assert.NotEmpty(Parse(PopulationPage.Of(analysis)).Descendants("h2"));
        Assert.DoesNotMatch(NotANumber(), Json.Write(analysis));
    });

    [Fact]
    public void A_curve_of_many_steps_is_drawn_small()
    {
        var line = new Line([.. Enumerable.Range(0, 200_000).Select(i => ((double)i, Math.Exp(-i / 5e4)))]) { Stepped = true };
        Assert.InRange(new Chart("Long", new Axis("x"), new Axis("y"), [line]).ToHtml().ToString().Length, 1000, 20_000);
    }

    [Theory]
    [InlineData("Linear", 0, 1000, "0 200 400 600 800 1,000")]
    [InlineData("Linear", -0.25, 0.25, "-0.2 -0.1 0 0.1 0.2")]
    [InlineData("Log", 0.5, 2000, "1 10 100 1,000")]
    [InlineData("Time", 18_262, 19_400, "2020 2021 2022 2023")]
    public void Ticks_fall_on_round_values(string scale, double min, double max, string ticks) =>
        Assert.Equal(
            ticks.Split(' '), new Ruler(new Axis("", Enum.Parse<AxisScale>(scale)) { Min = min, Max = max }, [], 5).Ticks.Select(tick => tick.Text));

    internal static IEnumerable<string> ChartTitles(XElement page) =>
        page.Descendants("svg").Attributes("aria-label").Select(label => label.Value).Distinct();

    /// <summary>The body is well-formed XML, so a parser can show that no text became markup and that nothing runs or is fetched.</summary>
    internal static XElement Parse(string page)
    {
        var body = XElement.Parse(page[page.IndexOf("<body>", StringComparison.Ordinal)..page.IndexOf("</html>", StringComparison.Ordinal)]);
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotMatch(NotANumber(), body.ToString());
        Assert.DoesNotContain(body.Descendants().Attributes(), attribute =>
            attribute.Name.LocalName is "style" or "src" || (attribute.Name == "href" && attribute.Value[0] != '#'));
        return body;
    }

    [GeneratedRegex("NaN|Infinity|∞")]
    private static partial Regex NotANumber();
}
