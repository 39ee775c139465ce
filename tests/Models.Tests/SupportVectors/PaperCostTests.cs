using Survival.Contracts;
using Survival.Models.SupportVectors;
using Survival.Statistics;

namespace Survival.Models.Tests.SupportVectors;

public sealed class PaperCostTests
{
    [Theory]
    [InlineData(0.63, 11_592, 46.2)]
    [InlineData(0.21, 13_201, 37.3)]
    public void The_cost_rate_repeats_the_arithmetic_of_the_table_in_Ahn_et_al(double failureShare, double meanRuntime, double costRate)
    {
        var costs = new Costs(374_400, 443_600) { DowntimePerHour = 2000, PlannedDowntimeHours = 48, FailureDowntimeHours = 64.8 };

        Assert.Equal(costRate, PaperCost.CostRate(costs, failureShare, meanRuntime), 0.05);
    }

    // The second estimator only splits the lives below the threshold at t_c, and their mean age is the same on putting them together again.
    [Fact]
    public void Both_estimators_give_the_mean_of_the_lives_that_reach_the_threshold_and_those_that_do_not()
    {
        var below = LifeDistribution.Create(Family.Weibull, 1, 80);

        var (first, second) = PaperCost.Runtimes(failureShare: 0.2, reached: 0.6, reachedAge: 150, below, longestAge: 1e4);

        Assert.Equal((0.6 * 150) + (0.4 * 80), first, 1e-3);
        Assert.Equal(first, second, 1e-3);
    }

    [Fact]
    public void The_designed_hazard_rises_to_one_at_a_failure_and_stays_below_beta_otherwise()
    {
        var hazard = new DesignedHazard(Alpha: 2, Beta: 0.1);

        Assert.Equal(0.25, hazard.At(age: 50, endAge: 100, failed: true, longestAge: 200));
        Assert.Equal(0.1 / 16, hazard.At(age: 50, endAge: 100, failed: false, longestAge: 200));
    }
}
