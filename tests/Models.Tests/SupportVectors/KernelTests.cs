using System.Globalization;
using Survival.Models.SupportVectors;

namespace Survival.Models.Tests.SupportVectors;

/// <summary>kernels.csv holds R's answers (e1071 and loess) for all 260 rows, from fits to the first 200.</summary>
public sealed class KernelTests
{
    private static readonly double[][] Rows =
    [
        .. File.ReadLines(Repository.File("tests/Models.Tests/SupportVectors/kernels.csv")).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
    ];

    private static readonly double[] Costs = [.. Enumerable.Repeat(2.0, 200)];

    [Theory]
    [InlineData(0)]
    [InlineData(1 << 20)]
    public void The_classifier_matches_e1071_with_any_cache(long cacheBytes)
    {
        var machine = Smo.Classify(Kernel(cacheBytes), Column(2), Costs, tolerance: 1e-5);

        Assert.All(Rows, row => Assert.Equal(row[4], machine.At([(float)row[0], (float)row[1]]), 1e-3));
    }

    [Fact]
    public void The_regression_matches_e1071()
    {
        var machine = Smo.Regress(Kernel(1 << 20), Column(3), Costs, epsilon: 0.1, tolerance: 1e-5);

        Assert.All(Rows, row => Assert.Equal(row[5], machine.At([(float)row[0], (float)row[1]]), 1e-3));
    }

    [Fact]
    public void Loess_matches_R()
    {
        var loess = new Loess([.. Rows.Take(200).Select(row => row[0])], [.. Rows.Take(200).Select(row => row[3])]);

        Assert.All(Rows, row => Assert.Equal(row[6], loess.At(row[0]), 1e-5));
    }

    [Fact]
    public void Loess_falls_back_to_a_line_or_a_mean_where_few_points_differ()
    {
        Assert.Equal(2, new Loess([1, 1, 1], [1, 2, 3]).At(1));
        Assert.Equal(15, new Loess([1, 1, 2, 2, 9], [10, 10, 20, 20, 0], span: 1).At(1.5), 1e-9);
    }

    [Fact]
    public void No_regression_is_bettered_by_scaling_or_shifting_it()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            // Coarse values make repeated points with different targets, and a cost of 0 leaves a point out.
            var (count, features, epsilon) = (random.Next(1, 150), random.Next(1, 5), 0.3 * random.Next(2));
            var basis = new RadialBasis([.. Enumerable.Range(0, count * features).Select(_ => random.Next(8) / 2f)], features, 0.7f);
            var targets = Enumerable.Range(0, count).Select(_ => (float)random.NextDouble() * 3).ToArray();
            var costs = targets.Select(_ => (double)random.Next(3)).ToArray();

            var machine = Smo.Regress(new KernelCache(basis), targets, costs, epsilon);

            // No nearby function has a lower primal objective. With Σβ = 0, the norm βᵀKβ is Σβ·f.
            var fitted = Enumerable.Range(0, count).Select(i => machine.At(basis.Point(i))).ToArray();
            var norm = machine.Coefficients.Select((beta, k) => beta * machine.At(machine.Vectors.AsSpan(k * features, features))).Sum();
            double Primal(double scale, double shift) => (scale * scale * norm / 2) + costs.Select((cost, i) =>
                cost * Math.Max(0, Math.Abs(targets[i] - machine.Bias - shift - (scale * (fitted[i] - machine.Bias))) - epsilon)).Sum();
            Assert.Equal(0, machine.Coefficients.Sum(), 1e-4);
            foreach (var (scale, shift) in new[] { (0.9, 0), (1.1, 0), (1, 0.1), (1.0, -0.1) })
                Assert.True(Primal(1, 0) <= Primal(scale, shift) + (1e-3 * count), $"Trial {trial} can be bettered.");
        }
    }

    [Fact]
    public void One_class_alone_gives_that_class_everywhere()
    {
        var machine = Smo.Classify(Kernel(1 << 20), [.. Enumerable.Repeat(-1f, 200)], Costs);

        Assert.Equal(-1, machine.At([0, 0]));
    }

    [Fact]
    public void Platt_scaling_recovers_a_known_logistic_curve()
    {
        var random = new Random(1);
        var decisions = Enumerable.Range(0, 20_000).Select(_ => (6 * random.NextDouble()) - 3).ToArray();
        var labels = decisions.Select(decision => random.NextDouble() < new PlattScale(2, -1).Probability(decision) ? 1f : -1f).ToArray();

        var scale = PlattScale.Fit(decisions, labels, [.. labels.Select(_ => 1.0)]);

        Assert.Equal(2, scale.Slope, 0.1);
        Assert.Equal(-1, scale.Intercept, 0.1);
    }

    [Fact]
    public void Platt_scaling_of_separated_classes_stops_at_the_softened_labels()
    {
        var scale = PlattScale.Fit([-1, 1], [-1, 1], [8, 3]);

        Assert.Equal(1 / 10.0, scale.Probability(-1), 1e-6);
        Assert.Equal(4 / 5.0, scale.Probability(1), 1e-6);
    }

    private static float[] Column(int column) => [.. Rows.Take(200).Select(row => (float)row[column])];

    private static KernelCache Kernel(long bytes) =>
        new(new RadialBasis([.. Rows.Take(200).SelectMany(row => new[] { (float)row[0], (float)row[1] })], 2, 0.5f), bytes);
}
