using Survival.Models.Neural;

namespace Survival.Models.Tests.Neural;

public sealed class EnergyTests
{
    private const double Never = double.PositiveInfinity;

    // Seen, censored, found failed, beyond the horizon, across it, and two that entered late.
    private static readonly Outcome[] Outcomes =
        [new(0.3, 0.3), new(0.5, Never), new(0.1, 0.4), new(1.5, 1.5), new(0.8, 1.2), new(0.6, 0.6, Entry: 0.2), new(0.7, Never, Entry: 0.65)];

    [Theory]
    [InlineData(32, 0)]
    [InlineData(64, 0.25)]
    public void The_gradient_matches_central_differences(int width, double dropout)
    {
        var random = new Random(1);
        var network = EnergyNetwork.Start(inputs: 5, width, rate: 1, random);
        var inputs = Enumerable.Range(0, 5 * Outcomes.Length).Select(_ => (float)((2 * random.NextDouble()) - 1)).ToArray();
        var transposed = Enumerable.Range(0, width * width).Select(at => network.Second[(at % width * width) + (at / width)]).ToArray();
        var outcomes = Array.ConvertAll(Outcomes, outcome => dropout > 0 ? outcome with { Weight = 0.2f, Focus = 0.35f } : outcome);
        var (pass, gradient, ignored) = (new NetworkPass(width, Outcomes.Length), new EnergyNetwork(5, width), new EnergyNetwork(5, width));
        double Loss(EnergyNetwork into) => pass.AddGradient(network, transposed, inputs, outcomes, new Dropout(dropout, seed: 7), into);
        var here = Loss(gradient);

        var (compared, differing) = (0, 0);
        foreach (var (at, weight) in network.Parameters.Index())
        {
            var slopes = new[] { 3e-3f, -3e-3f, 6e-3f, -6e-3f }.Select(step =>
            {
                network.Parameters[at] = weight + step;
                return (Loss(ignored) - here) / step;
            }).ToArray();
            network.Parameters[at] = weight;

            // Where a rectifier turns within a step the slopes differ, and there is no derivative to compare.
            var tolerance = 1e-3 + (0.005 * Math.Abs(slopes[0]));
            if (slopes.Max() - slopes.Min() > 2 * tolerance)
                continue;
            compared++;
            differing += Math.Abs(slopes.Average() - gradient.Parameters[at]) > tolerance ? 1 : 0;
        }

        Assert.InRange(compared, 0.75 * network.Parameters.Length, network.Parameters.Length);

        // Two turns, one on each side, can pass for none. A wrong formula would touch a whole block, and the smallest has 20 weights.
        Assert.InRange(differing, 0, 3);
    }

    [Fact]
    public void Equal_energies_give_the_likelihoods_of_a_uniform_density_with_half_its_mass_in_the_tail()
    {
        double[] expected = [0.5, 0.75, 0.15, 0.5, 0.6, 0.5 / 0.9, 0.65 / 0.675];

        var likelihoods =
            Outcomes.Select(outcome => Math.Exp(-Quadrature.Loss(new float[Quadrature.Energies], outcome, new float[Quadrature.Energies])));

        Assert.Equal(expected, likelihoods, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Any_energies_give_a_falling_curve_that_agrees_with_its_quantiles_and_with_the_loss()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var spread = trial % 2 == 0 ? 3 : 200;
            var energies = Enumerable.Range(0, Quadrature.Energies).Select(_ => (float)(spread * random.NextDouble())).ToArray();
            var (origin, share, time) = (trial % 3 * 30.0, 0.01 + (0.98 * random.NextDouble()), 40 * random.NextDouble());
            var curve = new EnergyCurve(energies, horizon: 100, origin);

            Assert.Equal(1, curve.Survival(0));
            Assert.True(curve.Survival(time + 1) <= curve.Survival(time) + 1e-12);
            Assert.Equal(1 - share, curve.Survival(curve.Quantile(share)), 1e-6);
            var censored = new Outcome((origin + time) / 100, Never, origin / 100);
            Assert.Equal(curve.CumulativeHazard(time), Quadrature.Loss(energies, censored, new float[Quadrature.Energies]), 1e-4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(37)]
    [InlineData(150)]
    public void The_energies_of_an_exponential_life_give_its_rate_at_any_age(double origin)
    {
        var energies = EnergyNetwork.Start(0, 32, rate: 2, new Random(1)).Offsets;

        Assert.Equal(0.02, new EnergyCurve(energies, horizon: 100, origin).MeanHazard(lookAhead: 20), 4e-4);
    }

    [Fact]
    public void Matrix_products_match_the_definition()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var (rows, depth, columns) = (random.Next(1, 12), random.Next(0, 12), 32 * random.Next(1, 4));
            float[] Whole(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Next(-9, 10))];
            var (a, b, c) = (Whole(rows * depth), Whole(depth * columns), Whole(rows * columns));

            MatrixProduct.Set(c, a, b, rows, depth, columns);
            MatrixProduct.AddTransposed(c, a, b, rows, depth, columns);

            Assert.Equal(
                Enumerable.Range(0, c.Length).Select(at =>
                    Enumerable.Range(0, depth)
                        .Sum(k => (a[(at / columns * depth) + k] + a[(k * rows) + (at / columns)]) * b[(k * columns) + (at % columns)])),
                c);
        }
    }

    [Fact]
    public void Dropout_silences_its_share_and_keeps_the_mean()
    {
        var kept = new float[100_000];

        new Dropout(0.25, seed: 1).Draw(kept);

        Assert.Equal(0.25, kept.Count(factor => factor == 0) / 1e5, 0.005);
        Assert.Equal(1, kept.Average(), 0.01);
    }
}
