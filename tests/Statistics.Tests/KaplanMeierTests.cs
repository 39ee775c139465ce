using static Survival.Statistics.Tests.Samples;

namespace Survival.Statistics.Tests;

public class KaplanMeierTests
{
    [Fact]
    public void Quantiles_restricted_mean_and_Aalen_errors_match_R_survfit()
    {
        var curve = KaplanMeier.Fit(FromBirth);

        Assert.Equal(new Estimate(11, double.NaN, 7, double.NaN), curve.Median);
        Assert.Equal(new Estimate(6, double.NaN, 4, 12), curve.Quantile(0.25));
        Close(9.150793650794, curve.RestrictedMean(12).Value);
        Close(0.872318724764, curve.RestrictedMean(12).StdErr);
        Close(0.4718706726913, curve.Steps[^2].CumulativeHazardStdErr);
    }

    [Fact]
    public void Steps_match_the_definition() => Seeded.Cases(200, random =>
    {
        var lives = Tied(random, random.Next(1, 40));
        var curve = KaplanMeier.Fit(lives);

        Assert.Equal(lives.Where(life => life.HasFailed).Select(life => life.Time).Distinct().Order(), curve.Steps.Select(step => step.Time));
        var survival = 1.0;
        foreach (var step in curve.Steps)
        {
            var atRisk = lives.Count(life => life.IsAtRisk(step.Time));
            survival *= 1 - ((double)lives.Count(life => life.HasFailed && life.Time == step.Time) / atRisk);
            Assert.Equal((atRisk, atRisk), (step.AtRisk, curve.AtRisk(step.Time)));
            Close(survival, curve.Survival(step.Time).Value, 1e-12);
        }
    });

    [Fact]
    public void A_curve_that_rests_on_one_half_has_its_median_in_the_middle() => Assert.Equal(2.5, KaplanMeier.Fit(Parse("1 2 3 4")).Median.Value);

    [Fact]
    public void A_failure_at_age_0_is_counted()
    {
        var first = KaplanMeier.Fit(Parse("0 0+ 2 3")).Steps[0];
        Assert.Equal((0, 4, 0.75), (first.Time, first.AtRisk, first.Survival));
    }

    [Fact]
    public void Entry_equal_to_exit_is_set_aside()
    {
        var curve = KaplanMeier.Fit(Parse("(1,1] (2,5] (2,6]+"));
        Assert.Equal((1, 2, 0.5), (curve.SetAside, curve.Count, curve.Survival(6).Value));
    }

    [Fact]
    public void A_risk_set_of_one_zeroes_the_curve_and_a_later_start_is_offered()
    {
        var lives = Parse("(0,1] (2,5] (2,6] (3,7]+ (3,8]");

        Assert.Equal((0, 1), (KaplanMeier.Fit(lives).Survival(5).Value, KaplanMeier.Fit(lives).RestartAge));
        Assert.Equal([0.75, 0.5, 0], KaplanMeier.Fit(lives, fromAge: 1).Steps.Select(step => step.Survival));
        Assert.Null(KaplanMeier.Fit(lives, fromAge: 1).RestartAge);
    }

    [Fact]
    public void Without_a_failure_the_curve_is_flat_and_ends_with_the_data()
    {
        var curve = KaplanMeier.Fit(Parse("3+ 5+"));
        Assert.Equal((1, double.NaN, double.NaN), (curve.Survival(5).Value, curve.Survival(6).Value, curve.Median.Value));
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(2, 3)]
    public void An_impossible_life_is_refused(double time, double entry) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Lifetime.Failed(time, entry));

    [Fact]
    public void The_kernel_hazard_is_0_long_before_the_first_failure()
    {
        var random = new Random(1);
        var hazard = KernelHazard.Smooth(KaplanMeier.Fit(Enumerable.Range(0, 500).Select(_ => Lifetime.Failed(200 + (50 * random.Exponential())))));

        Assert.All(hazard.Where(point => point.Time < 150), point => Assert.Equal(0, point.Hazard));
        Close(1 / 50.0, hazard.Where(point => point.Time > 250).Average(point => point.Hazard), 0.2);
    }

    [Fact]
    public void Log_rank_matches_R_survdiff_and_with_late_entry_the_exact_score_test()
    {
        static ChiSquareTest ByZ(Lifetime[] lives) => LogRank.Test(lives.Where((_, i) => Z[i] == 0), lives.Where((_, i) => Z[i] == 1), []);

        Close(0.155511128133, ByZ(FromBirth).ChiSquare);
        Close(0.147800468319, ByZ(StartStop).ChiSquare);
        Assert.Equal(1, ByZ(FromBirth).DegreesOfFreedom);
    }

    [Fact]
    public void Groups_that_are_never_at_risk_together_cannot_be_compared() =>
        Assert.Equal(double.NaN, LogRank.Test(Parse("1 2"), Parse("(3,4] (3,5]")).P);

    [Fact]
    public void Risk_levels_follow_mean_life_but_only_where_groups_differ()
    {
        static KaplanMeier Around(double age) => KaplanMeier.Fit(Enumerable.Range(1, 20).Select(i => Lifetime.Failed(age + i)));

        Assert.Equal([RiskLevel.Medium, RiskLevel.High, RiskLevel.Low], RiskGroups.Rank(Around(50), Around(0), Around(100)).Levels);
        Assert.All(RiskGroups.Rank(Around(50), Around(50.5), Around(51)).Levels, level => Assert.Equal(RiskLevel.Medium, level));
        Assert.Equal(RiskLevel.Medium, RiskGroups.Rank(Around(0), KaplanMeier.Fit(Parse("30+"))).Levels[1]);
        Assert.Equal(RiskLevel.Low, RiskGroups.Rank(Around(0), KaplanMeier.Fit(Parse("30+*20"))).Levels[1]);
        Assert.Equal(30, RiskGroups.Rank(Around(50), KaplanMeier.Fit(Parse("5 30+"))).Horizon);
    }
}
