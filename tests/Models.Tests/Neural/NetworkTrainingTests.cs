using Survival.Models.Neural;

namespace Survival.Models.Tests.Neural;

public sealed class NetworkTrainingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Remaining_life_and_total_life_both_converge_on_the_known_curve(bool totalLife)
    {
        var plan = KnownUsage.Plan(10) with { Axes = new NetworkAxes(0.1, 1, Horizon: 3, totalLife ? LifeTarget.Total : LifeTarget.Remaining) };

        var network = KnownUsage.Train(KnownUsage.Lives(6000, new Random(1)), plan, 1, epochs: 60);

        Assert.InRange(KnownUsage.MeanAbsoluteError(network), 0, 0.03);
    }

    [Fact]
    public void The_weights_are_the_same_on_any_number_of_threads()
    {
        var lives = KnownUsage.Lives(200, new Random(1));
        float[] Weights(int threads) => KnownUsage.Train(
            lives, KnownUsage.Plan(10) with { Threads = threads, BatchSize = 256 }, seed: 5, epochs: 3, new NetworkSettings(0.003, 64, 0.25))
                .Members[0].Parameters;

        Assert.Equal(Weights(1), Weights(4));
    }

    [Fact]
    public void Training_stops_once_validation_no_longer_improves()
    {
        var lives = KnownUsage.Lives(100, new Random(1));

        var run = new NetworkTraining(lives, 0, KnownUsage.Plan(5) with { Patience = 10 }, KnownUsage.Settings, 1).RunTo(5000);

        Assert.InRange(run.Epochs, 11, 1000);
    }

    [Fact]
    public void A_run_that_diverges_keeps_its_last_sound_weights()
    {
        var network = KnownUsage.Train(KnownUsage.Lives(100, new Random(1)), KnownUsage.Plan(5), 1, epochs: 10, new NetworkSettings(1e20, 32, 0));

        Assert.All(network.Members[0].Parameters, weight => Assert.InRange(weight, -100, 100));
    }

    [Fact]
    public void The_search_passes_over_a_learning_rate_that_cannot_learn()
    {
        var (plan, sound) = (KnownUsage.Plan(5), KnownUsage.Settings);

        var chosen = NetworkSearch.Fit(KnownUsage.Lives(300, new Random(1)), [(plan, sound with { LearningRate = 1e-7 }), (plan, sound)], 20, 1)
            .Settings;

        Assert.Equal(sound, chosen);
    }

    [Fact]
    public void Thinning_and_focus_leave_the_curve_unbiased()
    {
        var plan = KnownUsage.Plan(30) with { Thinning = 4, Near = 0.05 };

        Assert.InRange(KnownUsage.MeanAbsoluteError(KnownUsage.Train(KnownUsage.Lives(6000, new Random(1)), plan, 1, epochs: 40)), 0, 0.03);
    }

    [Fact]
    public void A_drawn_grid_has_one_age_in_each_stretch()
    {
        var random = new Random(1);
        for (var draw = 0; draw < 100; draw++)
            Assert.All(new AgeGrid(10, 60, 5).Draw(random), (age, k) => Assert.InRange(age, 10 + (10 * k), 20 + (10 * k)));
    }

    [Fact]
    public void A_life_that_reports_often_gives_the_same_samples_as_one_that_does_not()
    {
        var (seldom, often, plan) = (new Samples(2), new Samples(2), KnownUsage.Plan(10));

        plan.Fill(seldom, KnownUsage.Lives(50, new Random(1)), plan.Grid.Fixed(), new Random(2));
        plan.Fill(often, KnownUsage.Lives(50, new Random(1), new AgeGrid(0.01, 3, 300).Fixed()), plan.Grid.Fixed(), new Random(2));

        Assert.Equal(seldom.Outcomes(0, seldom.Count).ToArray(), often.Outcomes(0, often.Count).ToArray());
        Assert.Equal(seldom.Inputs(0, seldom.Count).ToArray(), often.Inputs(0, often.Count).ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Between_snapshots_usage_is_interpolated_and_condition_is_held()
    {
        var life = new UsageTrack(0, [10, 20], [100, 1, 200, 9], new Outcome(30, 30));
        var features = new float[2];

        life.Read(12.5, totals: 1, features);

        Assert.Equal([125, 1], features);
    }
}
