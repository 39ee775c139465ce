using Survival.Models.Features;

namespace Survival.Models.Tests.Features;

public class FeatureFoldTests
{
    private static readonly FeatureMap Map = new(
        [new(new(ChannelKind.Level, "heat"), 80, 10), new(new(ChannelKind.Gain, "fuel")) { HighRates = [3, 1] }, new(new(ChannelKind.Event, "jam"))],
        null, [], [], [], usualGain: 10);

    [Theory]
    [InlineData("heat", "last", 2)]
    [InlineData("heat", "average-1", ((1 / 4.0) + (2 / 2.0) + 2) / 1.75)]
    [InlineData("heat", "mean", 1.75)]
    [InlineData("heat", "integral", 70)]
    [InlineData("fuel", "total", 90)]
    [InlineData("fuel", "rate", 2.25)]
    [InlineData("fuel", "high-periods", 1)]
    [InlineData("jam", "count", 3)]
    [InlineData("jam", "count-1", (2 / 8.0) + (1 / 2.0))]
    public void Three_periods_by_algebra_with_a_missing_gauge_carried_forward(string signal, string measure, double expected)
    {
        var (fold, features) = (new FeatureFold(Map, new Dictionary<string, string>()), new float[Map.Width]);
        fold.Step(10, [90, 20, 2]);
        fold.Step(10, [100, 50, 0]);
        fold.Step(20, [float.NaN, 20, 1]);
        fold.Read(40, features);
        Assert.Equal(expected, features[Map.Features.ToList().FindIndex(feature => (feature.Signal, feature.Measure) == (signal, measure))], 1e-5);
    }

    [Fact]
    public void Features_stay_finite_whatever_the_values() => Seeded.Cases(200, random =>
    {
        float[] awkward = [0, 1e-38f, 1, Channel.Rounded(1e100), Channel.Rounded(-1e100)];
        var (fold, features) = (new FeatureFold(Map, new Dictionary<string, string>()), new float[Map.Width]);
        for (var period = 0; period < 10; period++)
        {
            fold.Step(Math.Abs(Any()), [random.Next(3) == 0 ? float.NaN : Any(), random.Next(3) == 0 ? float.NaN : Any(), Any()]);
            fold.Read(Math.Abs(Any()), features);
            Assert.All(features, feature => Assert.True(float.IsFinite(feature)));
        }

        float Any() => awkward[random.Next(awkward.Length)];
    });
}
