using Survival.Contracts;
using Survival.Models;
using Survival.Refit;
using Survival.Reports.Pages;

namespace Survival.Reports.Tests;

public class BacktestPageTests
{
    [Fact]
    public void The_page_draws_each_threshold_and_each_life_and_users_text_stays_text()
    {
        CostPoint[] points = [new(0.1, 3), new(0.5, 2), new(1, 4)];
        var backtest = new Backtest(PageTests.Hostile, 3, 1)
        {
            Champion = "cox",
            Clock = PageTests.Hostile,
            PerfectCostRate = 1,
            RunToFailureCostRate = 5,
            Models =
            [
                new ModelResult("age", 4, 3, 5, 0, 0.2, 90, null, null) { CostCurves = [new("age", null, points)] },
                new ModelResult("cox", 2, 1.5, 3, 0.5, 0.1, 95, 0.8, 0.1) { Policy = new Policy(0.5, null),
                    CostCurves = [new("wear", 0.5, points), new("risk", null, points)] },
            ],
        };
        VitalSignPath[] paths = [.. new[] { "failed", "running", "planned" }.Select(end =>
            new VitalSignPath(PageTests.Hostile, null, end, [0, 50, 99], [0, 0.1, 2], 80))];
        ComponentRefit[] components =
            [new(null, null, backtest) { Paths = paths }, new(null, "Too few.", new Backtest("belt", 2, 0) { Reason = "Too few." })];

        var page = PageTests.Parse(BacktestPage.Of(components, new FleetSettings(), DateTimeOffset.UnixEpoch));

        Assert.Equal(
            [
                "Vital sign of each life", "Cost of each policy",
                "Cost against replacement age", "Cost against the wear threshold", "Cost against the risk threshold",
            ],
            PageTests.ChartTitles(page));
        var lives = page.Descendants("path").Where(path => path.Value.StartsWith(PageTests.Hostile, StringComparison.Ordinal));
        Assert.Equal(3, lives.Select(path => (string?)path.Attribute("class")).Distinct().Count());
        Assert.Contains("Too few.", page.Descendants("p").Select(paragraph => paragraph.Value));
    }
}
