using Survival.Models.Regression;

namespace Survival.Models.Tests.Regression;

public class RateTests
{
    [Fact]
    public void Two_groups_get_their_failures_over_their_exposure()
    {
        var coefficients = new PoissonRegression([1, 0, 1, 1], 2, [10, 60], [1000, 500]).Fit([0, 0]);
        Assert.Equal(Math.Log(0.01), coefficients[0], 1e-3);
        Assert.Equal(Math.Log(12), coefficients[1], 1e-3);
    }

    [Fact]
    public void A_curve_with_a_constant_hazard_has_no_memory() => Seeded.Cases(50, random =>
    {
        var (curve, share) = (new SurvivalCurve([1, 3], [Math.Exp(-0.5), Math.Exp(-1.5)]), 0.99 * random.NextDouble());
        Assert.Equal(-2 * Math.Log(1 - share), curve.Quantile(share, elapsed: 5 * random.NextDouble())!.Value, 1e-9);
    });

    [Fact]
    public void A_curve_that_levels_off_has_no_percentile_beyond() => Assert.Null(new SurvivalCurve([1, 2], [0.8, 0.8]).Quantile(0.5));
}
