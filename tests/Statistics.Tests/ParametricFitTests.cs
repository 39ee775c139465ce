using static Survival.Statistics.Tests.Samples;

namespace Survival.Statistics.Tests;

public class ParametricFitTests
{
    [Fact]
    public void One_failure_at_the_longest_age_has_no_finite_Weibull_fit()
    {
        var fits = ParametricFit.FitAll(Parse("13467+ 13760 12011+ 7798+ 7928+"));

        Assert.Contains("no finite fit", fits[(int)Family.Weibull].Reason);
        Close(54_964, ParametricFit.Best(fits)!.Distribution!.Mean);
    }

    [Theory]
    [InlineData("1 2 3 4 5 6+*100", 1, 1.215545, 71.83222)]
    [InlineData("1 2 3 4 5 6+*100", 1e9, 1.215545, 71.83222)]
    [InlineData("1 2 3 4 5 6+*100", 1e-200, 1.215545, 71.83222)]
    [InlineData("2 8*9 9*5 20*10 20+*75", 1, 1.809364, 40.07245)]
    public void Heavy_censoring_gives_R_survreg_Weibull_in_any_unit(string lives, double unit, double shape, double scale)
    {
        var weibull = ParametricFit.FitAll(Parse(lives).Select(life => Lifetime.Of(life.Time * unit, life.HasFailed)))[(int)Family.Weibull];

        Close(shape, weibull.Parameters["shape"].Value);
        Close(scale * unit, weibull.Parameters["scale"].Value);
    }

    [Fact]
    public void The_B10_life_and_its_error_match_R_survreg()
    {
        var b10 = ParametricFit.Fit(FromBirth, Family.Weibull).Quantile(0.1);

        Close(4.61558172235, b10.Value);
        Close(1.18357576458, b10.StdErr);
    }

    [Fact]
    public void Left_right_and_interval_censoring_match_R_survreg()
    {
        (double After, double By)[] intervals = [(0, 2), (0, 4), (2, 5), (3, 3), (4, 9), (1, 6)];
        var fit = ParametricFit.Fit([.. intervals.Select(ends => Lifetime.FailedBetween(ends.After, ends.By)), .. Parse("5+ 8+")], Family.LogNormal);

        Close(1.340595487602, fit.Parameters["mu"].Value);
        Close(0.775463741371, fit.Parameters["sigma"].Value);
        Close(-9.13638858067, fit.LogLikelihood);
    }

    [Fact]
    public void A_failure_at_age_0_lies_before_the_first_positive_age()
    {
        var fit = ParametricFit.Fit(Parse("0 2+ 3 5 9"), Family.Weibull);

        Assert.Equal(1, fit.FailuresAtZero);
        Close(ParametricFit.Fit([Lifetime.FailedBetween(0, 2), .. Parse("2+ 3 5 9")], Family.Weibull).LogLikelihood, fit.LogLikelihood, 1e-10);
    }

    [Fact]
    public void Without_a_failure_nothing_is_estimable() =>
        Assert.All(ParametricFit.FitAll(Parse("3+ 5+")), fit => Assert.Equal((FitStatus.NotEstimable, double.NaN), (fit.Status, fit.Aic)));

    [Fact]
    public void Limits_far_past_the_data_stay_between_0_and_1()
    {
        foreach (var fit in ParametricFit.FitAll(Parse("3 11 19 24 38 10+*500 25+*583 40+*500")).Where(fit => fit.Converged))
        {
            var survival = fit.Survival(10 * fit.LongestAge);
            Assert.True(
                survival.Lower >= 0 && survival.Lower <= survival.Value && survival.Value <= survival.Upper && survival.Upper <= 1, $"{survival}");
        }
    }

    [Fact]
    public void Any_small_table_gives_a_maximum_or_a_reason() => Seeded.Cases(150, random =>
    {
        Lifetime[] lives = [.. Tied(random, random.Next(0, 25)).Select(life => random.Next(5) switch
        {
            0 => Lifetime.FailedBetween(random.Next(2) * life.Time, life.Time + random.Next(4), life.Entry),
            1 when random.Next(4) == 0 => Lifetime.Of(life.Entry, life.HasFailed, life.Entry),
            _ => life,
        })];

        foreach (var fit in ParametricFit.FitAll(lives).Where(fit => fit.FailuresAtZero == 0))
        {
            Assert.Equal(fit.Converged, fit.Reason is null);
            if (!fit.Converged)
                continue;

            Assert.Equal(LogLikelihood(fit.Distribution, lives), fit.LogLikelihood, 1e-7);
            var nearby = LifeDistribution.Create(fit.Family, fit.Distribution.Parameters.Select(value => value * (1 + (1e-3 * random.Normal()))));
            Assert.True(LogLikelihood(nearby, lives) <= fit.LogLikelihood + 1e-9);
        }
    });

    private static double LogLikelihood(LifeDistribution life, Lifetime[] lives) => lives.Where(each => each.WasAtRisk).Sum(each =>
        life.CumulativeHazard(each.Entry) - life.CumulativeHazard(each.Time)
        + (each.IsInterval ? Math.Log(1 - Math.Exp(life.CumulativeHazard(each.Time) - life.CumulativeHazard(each.Until)))
            : each.HasFailed ? Math.Log(life.Hazard(each.Time)) : 0));
}
