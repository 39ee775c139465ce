using Survival.Models.Training;
using Survival.Refit.Judging;

namespace Survival.Refit.Tests;

public sealed class AccuracyTests
{
    private static readonly Row[] Landmarks =
        [.. Enumerable.Range(0, 4).Select(life => new Row(life, 0, Age: 1, Remaining: 10 * (life + 1), Failed: true, Exposure: 1, Weight: 1))];

    [Theory]
    [InlineData(new[] { 10.0, 20, 30, 40 }, 1)]
    [InlineData(new[] { 20.0, 10, 30, 40 }, 5.0 / 6)]
    [InlineData(new[] { 25.0, 25, 25, 25 }, 0.5)]
    [InlineData(new[] { 40.0, 30, 20, 10 }, 0)]
    public void Concordance_is_the_share_of_pairs_that_the_curves_put_in_order_though_every_hazard_is_zero_now(double[] ends, double expected) =>
        Assert.Equal(expected, Accuracy.Concordance(Landmarks, index => time => time < ends[index] ? 1 : 0, _ => 0)!.Value, 1e-12);
}
