using System.Collections.Concurrent;
using static Survival.Statistics.Tests.Samples;

namespace Survival.Statistics.Tests;

/// <summary>Draws samples from a known truth. Run with <c>-showLiveOutput</c> to see the rates.</summary>
public class SimulationTests(ITestOutputHelper output)
{
    private const int CoverageSamples = 1500;

    /// <summary>Each hazard as a way to draw one life, and the age to which censoring is uniform.</summary>
    private static readonly Dictionary<string, (HazardShape Shape, Func<Random, double> Draw, double Window)> Hazards = new()
    {
        ["Weibull 0.7"] = (HazardShape.Decreasing, random => Weibull(random, 0.7, 1), 6),
        ["Lomax"] = (HazardShape.Decreasing, random => Math.Exp(random.Exponential() / 1.5) - 1, 20),
        ["exponential"] = (HazardShape.Constant, random => random.Exponential(), 4),
        ["Weibull 1.4"] = (HazardShape.Increasing, random => Weibull(random, 1.4, 1), 4),
        ["Weibull 3"] = (HazardShape.Increasing, random => Weibull(random, 3, 1), 2),
        ["Gompertz"] = (HazardShape.Increasing, random => Math.Log(1 + (3 * random.Exponential())), 5),
        ["gamma 3"] = (HazardShape.Increasing, random => random.Exponential() + random.Exponential() + random.Exponential(), 12),
        ["log-normal 1"] = (HazardShape.Hump, random => Math.Exp(random.Normal()), 30),
        ["log-logistic 2.5"] = (HazardShape.Hump, random => Math.Pow(Math.Exp(random.Exponential()) - 1, 0.4), 30),
        ["Weibull 0.5 or 5"] = (HazardShape.Bathtub, random => Math.Min(Weibull(random, 0.5, 8), Weibull(random, 5, 1)), 4),
        ["two waves"] = (HazardShape.Oscillating, random => random.Next(2) == 0 ? Weibull(random, 3, 1) : Weibull(random, 8, 3), 12),
    };

    public static TheoryData<string> HazardNames => [.. Hazards.Keys];

    [Theory]
    [MemberData(nameof(HazardNames))]
    public void A_clear_shape_is_named_in_nine_samples_of_ten(string name)
    {
        const int Draws = 300;
        var (shape, draw, window) = Hazards[name];
        var named = Enumerable.Range(1, Draws).Select(seed =>
        {
            var random = new Random(seed);
            List<Lifetime> lives = [];
            for (var failures = 0; failures < 300; failures += lives[^1].HasFailed ? 1 : 0)
                lives.Add(Censor(draw(random), window * random.NextDouble()));
            return HazardShapes.Classify(lives);
        }).CountBy(found => found).ToDictionary();

        output.WriteLine($"{name}: {string.Join(", ", named.Select(count => $"{count.Key} {(double)count.Value / Draws:P1}"))}");
        Assert.InRange(named.GetValueOrDefault(shape), 0.9 * Draws, Draws);
    }

    [Theory]
    [InlineData(0.7, HazardShape.Decreasing)]
    [InlineData(1, HazardShape.Constant)]
    [InlineData(2, HazardShape.Increasing)]
    public void Inspection_intervals_draw_no_false_bumps(double shape, HazardShape expected)
    {
        var right = Enumerable.Range(1, 40).Select(seed => new Random(seed)).Count(random => expected == HazardShapes.Classify(
            Enumerable.Range(0, 300).Select(_ => Math.Floor(Weibull(random, shape, 4))).Select(age => Lifetime.FailedBetween(age, age + 1))));
        Assert.InRange(right, 36, 40);
    }

    [Fact]
    public void A_few_failures_name_no_shape() => Assert.Equal(HazardShape.Unknown, HazardShapes.Classify(Parse("1 2 3 4 5 6+*100")));

    [Theory]
    [InlineData(Family.Exponential, new[] { 0.01 })]
    [InlineData(Family.Weibull, new[] { 2.5, 100 })]
    [InlineData(Family.LogLogistic, new[] { 3.0, 100 })]
    [InlineData(Family.LogNormal, new[] { 4.5, 0.6 })]
    [InlineData(Family.GeneralizedGamma, new[] { 4.5, 0.6, 0.5 })]
    public void Parametric_limits_cover_the_truth_under_late_entry_and_every_censoring(Family family, double[] parameters)
    {
        var truth = LifeDistribution.Create(family, parameters);
        var ages = Enumerable.Range(0, 20_000).Select(i => truth.Quantile((i + 0.5) / 20_000)).ToArray();
        RequireCoverage(random =>
        {
            List<Lifetime> lives = [];
            while (lives.Count < 250)
            {
                var (age, entry, end) =
                    (ages[random.Next(ages.Length)], random.Next(4) == 0 ? 60 * random.NextDouble() : 0, 60 + (340 * random.NextDouble()));
                var inspected = 30 * Math.Floor(age / 30);
                if (age > entry)
                    lives.Add(random.Next(6) == 0 ? Lifetime.FailedBetween(inspected, inspected + 30, entry) : Censor(age, end, entry));
            }

            var fit = ParametricFit.Fit(lives, family);
            return
            [
                .. fit.Parameters.Zip(parameters, (estimate, value) => ($"{family} {estimate.Key}", estimate.Value, value)),
                ($"{family} B10", fit.Quantile(0.1), truth.Quantile(0.1)),
                ($"{family} median", fit.Quantile(0.5), truth.Quantile(0.5)),
                ($"{family} survival", fit.Survival(80), truth.Survival(80)),
            ];
        });
    }

    [Fact]
    public void Kaplan_Meier_and_Cox_limits_cover_the_truth() => RequireCoverage(random =>
    {
        var curve = KaplanMeier.Fit(Enumerable.Range(0, 250).Select(_ => Censor(random.Exponential(), 4 * random.NextDouble())));
        double[] x = [.. Enumerable.Range(0, 250).Select(_ => random.Normal())];
        var cox =
            CoxFit.Fit(x.Select(value => Censor(random.Exponential() / Math.Exp(0.5 * value), 4 * random.NextDouble())), Covariate.Numeric("x", x));
        return
        [
            ("Kaplan-Meier survival", curve.Survival(0.5), Math.Exp(-0.5)),
            ("Kaplan-Meier median", curve.Median, Math.Log(2)),
            ("restricted mean", curve.RestrictedMean(2), 1 - Math.Exp(-2)),
            ("hazard ratio", cox.Coefficients[0].HazardRatio, Math.Exp(0.5)),
        ];
    });

    private static double Weibull(Random random, double shape, double scale) => scale * Math.Pow(random.Exponential(), 1 / shape);

    private void RequireCoverage(Func<Random, (string Name, Estimate Estimate, double Truth)[]> sample)
    {
        var covered = new ConcurrentDictionary<string, int>();
        Parallel.For(1, CoverageSamples + 1, seed =>
        {
            foreach (var (name, estimate, truth) in sample(new Random(seed)))
            {
                var hit = estimate.Lower <= truth && truth <= estimate.Upper ? 1 : 0;
                covered.AddOrUpdate(name, hit, (_, hits) => hits + hit);
            }
        });

        output.WriteLine(string.Join(", ", covered.Select(count => $"{count.Key} {(double)count.Value / CoverageSamples:P1}").Order()));
        Assert.All(covered, count => Assert.InRange((double)count.Value / CoverageSamples, 0.93, 0.97));
    }
}
