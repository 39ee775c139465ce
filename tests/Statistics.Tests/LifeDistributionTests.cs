using static Survival.Statistics.Tests.Samples;

namespace Survival.Statistics.Tests;

public class LifeDistributionTests
{
    [Theory]
    [InlineData(-3, 7.1497661022997e-31, 2.3828416267667e-01, 1.0212046456103)]
    [InlineData(-0.4, 0.0048742091398812, 0.6835563312078424, 3.7782717549557301)]
    [InlineData(-0.04, 0.015507491101198, 0.784661444962569, 4.915069699969920)]
    [InlineData(0.002, 0.017396334501811, 0.796992073602432, 5.074334526668117)]
    [InlineData(0.049, 0.019701470220257, 0.810934947135663, 5.260444307591420)]
    [InlineData(0.051, 0.019804187631731, 0.811531709850155, 5.268555978800335)]
    [InlineData(0.7, 0.07684629853171, 1.02208649454119, 9.07261006206752)]
    [InlineData(6, 1.0386083198623, 2.7635863111989, 87960.18295168)]
    public void The_generalized_gamma_matches_R_pgamma(double q, double atHalf, double atThree, double atTwenty)
    {
        var life = LifeDistribution.Create(Family.GeneralizedGamma, 1, 0.8, q);

        Close(atHalf, life.CumulativeHazard(0.5), 1e-10);
        Close(atThree, life.CumulativeHazard(3), 1e-10);
        Close(atTwenty, life.CumulativeHazard(20), 1e-10);
    }

    [Fact]
    public void A_hazard_far_in_the_tail_is_not_zero_over_zero() =>
        Close(3499.376, LifeDistribution.Create(Family.GeneralizedGamma, -14, 1.5, 1).Hazard(10));

    [Fact]
    public void Hazard_quantile_and_mean_agree_with_the_cumulative_hazard() => Seeded.Cases(200, random =>
    {
        var (scale, sigma) = (Math.Pow(10, random.Next(-6, 10)), 0.05 + (0.3 * random.NextDouble()));
        var family = (Family)random.Next(5);
        var life = LifeDistribution.Create(family, family switch
        {
            Family.Exponential => [1 / scale],
            Family.Weibull or Family.LogLogistic => [1 / sigma, scale],
            Family.LogNormal => [Math.Log(scale), sigma],
            _ => [Math.Log(scale), sigma, ((3 * random.NextDouble()) - 1) * Math.Pow(10, -random.Next(4))],
        });
        var share = Math.Pow(random.NextDouble(), random.Next(1, 8));
        var age = life.Quantile(share);

        Close(1 - share, life.Survival(age), 1e-9);
        Close((life.CumulativeHazard(age * (1 + 1e-6)) - life.CumulativeHazard(age * (1 - 1e-6))) / (2e-6 * age), life.Hazard(age), 1e-5);
        Close(life.Mean, life.RestrictedMean(life.AgeAtCumulativeHazard(60)), 1e-7);
    });

    [Theory]
    [InlineData(0.5, double.PositiveInfinity)]
    [InlineData(1, 0.25)]
    [InlineData(2, 0)]
    public void The_hazard_at_age_0_is_its_limit(double shape, double hazard) =>
        Assert.Equal(hazard, LifeDistribution.Create(Family.Weibull, shape, 4).Hazard(0), 12);

    [Fact]
    public void Impossible_parameters_are_refused()
    {
        Assert.Throws<ArgumentException>(() => LifeDistribution.Create(Family.Weibull, 2));
        Assert.Throws<ArgumentException>(() => LifeDistribution.Create(Family.LogNormal, 2, 0));
    }

    [Fact]
    public void The_best_age_is_the_textbook_one()
    {
        var policy = AgeReplacement.Optimize(LifeDistribution.Create(Family.Weibull, 2.5, 1000), plannedCost: 1, failureCost: 5);

        Close(493.047, policy.BestAge!.Value);
        Close(0.00346204, policy.CostRate, 2e-6);
    }

    [Theory]
    [InlineData(0.7, 5)]
    [InlineData(1, 5)]
    [InlineData(3, 1)]
    [InlineData(3, 0.5)]
    public void Never_wins_unless_the_hazard_rises_and_failure_costs_more(double shape, double failureCost) =>
        Assert.Null(AgeReplacement.Optimize(LifeDistribution.Create(Family.Weibull, shape, 1000), 1, failureCost).BestAge);

    [Fact]
    public void No_age_is_cheaper_than_the_best() => Seeded.Cases(40, random =>
    {
        var life = LifeDistribution.Create(Family.GeneralizedGamma, 5, 0.1 + random.NextDouble(), (4 * random.NextDouble()) - 1);
        var policy = AgeReplacement.Optimize(life, 1, 1 + (30 * random.NextDouble()));

        Assert.All(Enumerable.Range(1, 199), i => Assert.True(policy.CostRateAt(life.Quantile(i / 200.0)) >= policy.CostRate * (1 - 1e-8)));
    });
}
