using System.Text.RegularExpressions;

namespace Survival.Statistics.Tests;

/// <summary>The examples of docs/statistics.md are the body of a test here, so they compile, and the figures in their comments are true.</summary>
public partial class DocumentationTests
{
    [Fact]
    public void Every_example_on_the_page_is_in_this_file()
    {
        static string Lines(string text) =>
            string.Join('\n', text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        var source = Lines(File.ReadAllText(Repository.File("tests/Statistics.Tests/DocumentationTests.cs")));
        var examples = CodeBlock().Matches(File.ReadAllText(Repository.File("docs/statistics.md")));

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Lines(example.Groups[1].Value.Replace("using Survival.Statistics;", "")), source));
    }

    [Fact]
    public void The_examples_give_what_R_gives()
    {
        // Hours at which twelve pumps failed (true) or were last seen working (false).
        double[] hours = [410, 620, 700, 780, 850, 900, 990, 1040, 1150, 1200, 1330, 1500];
        bool[] failed = [true, true, false, true, true, false, true, true, true, false, true, true];
        Lifetime[] lives = [.. hours.Zip(failed, (age, hasFailed) => Lifetime.Of(age, hasFailed))];

        var curve = KaplanMeier.Fit(lives);
        var median = curve.Median.Value;                  // 1,040
        var atThousand = curve.Survival(1000);            // 0.54, with .Lower and .Upper

        var weibull = ParametricFit.Fit(lives, Family.Weibull);
        var shape = weibull.Parameters["shape"];          // 3.57, with .StdErr, .Lower and .Upper
        var b10 = weibull.Quantile(0.1);                  // 613

        var best = ParametricFit.Best(ParametricFit.FitAll(lives));
        var life = best?.Distribution ?? throw new InvalidOperationException("No family fits.");
        var medianLeft = life.AgeAtCumulativeHazard(life.CumulativeHazard(800) + Math.Log(2)) - 800;
        var restored = LifeDistribution.Create(life.Family, life.Parameters);

        var wearOut = LifeDistribution.Create(Family.Weibull, 2.5, 1000);
        var policy = AgeReplacement.Optimize(wearOut, plannedCost: 1, failureCost: 5);
        var bestAge = policy.BestAge;                     // 493; null would mean "run to failure"
        var saving = 1 - (policy.CostRateAt(493) / policy.RunToFailureCostRate);    // 0.39

        var hazard = KernelHazard.Smooth(curve);          // 101 points of (Time, Hazard, Bandwidth)
        var trend = HazardShapes.Classify(lives);         // Unknown: nine failures are too few

        string[] site = ["pit", "pit", "yard", "pit", "yard", "pit", "pit", "yard", "pit", "yard", "yard", "yard"];
        var bySite = lives.Zip(site).GroupBy(row => row.Second, row => row.First).ToList();
        var p = LogRank.Test(bySite).P;                   // 0.050
        var risks = RiskGroups.Rank(bySite.Select(group => KaplanMeier.Fit(group))).Levels;

        double[] load = [92, 75, 81, 88, 70, 64, 79, 83, 60, 72, 66, 58];
        var cox = CoxFit.Fit(lives, Covariate.Numeric("load", load), Covariate.Category("site", site));
        var perUnit = cox.Coefficients[0].HazardRatio;    // 1.14; the second term is "site=yard"
        var concordance = Concordance.Of(lives, load);    // 0.80: any score will do, not only Cox's

        Assert.Equal("1040 0.54 3.57 613", FormattableString.Invariant($"{median} {atThousand.Value:F2} {shape.Value:F2} {b10.Value:F0}"));
        Assert.Equal(
            "493 0.39 0.050 1.14 0.80", FormattableString.Invariant($"{bestAge:F0} {saving:F2} {p:F3} {perUnit.Value:F2} {concordance.Value:F2}"));
        Assert.Equal(0.5, restored.Survival(800 + medianLeft) / life.Survival(800), 1e-12);
        Assert.Equal((101, HazardShape.Unknown, 2, "site=yard"), (hazard.Count, trend, risks.Count, cox.Coefficients[1].Name));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
