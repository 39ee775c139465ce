using System.Numerics.Tensors;

namespace Survival.Models.Neural;

/// <summary>What is known of one failure time: it was after <paramref name="Entry"/>, and lies in (From, To].</summary>
/// <param name="To">Equal to <paramref name="From"/> for a failure seen; infinite for a censored life.</param>
/// <param name="Weight">How many such outcomes it stands for.</param>
/// <param name="Focus">If above 0, what happens within this time of the entry counts again, several times over.</param>
internal readonly record struct Outcome(double From, double To, double Entry = 0, float Weight = 1, float Focus = 0);

/// <summary>
/// Turns energies into a distribution over time. The density is e^(−E)/Z at each knot and straight between knots, so the trapezoid rule
/// is exact and no energy can cheat it. The last energy is the tail term: the mass beyond the horizon.
/// </summary>
internal static class Quadrature
{
    /// <summary>Energies for each prediction: the knots, then the tail.</summary>
    public const int Energies = Knots + 1;

    public const int Knots = 19;

    // Keeps every density above zero, so every outcome has a finite loss.
    private const float HighestEnergy = 50;

    private const float FocusWeight = 3;

    /// <summary>The knots as shares of the horizon. They crowd near 0, where the hazard rate is read.</summary>
    public static readonly double[] Times = [.. Enumerable.Range(0, Knots).Select(q => Math.Pow(q / (Knots - 1.0), 2))];

    private static readonly float[] Whole = WholeWeights();

    /// <summary>e^(−E), scaled so that the largest is 1.</summary>
    public static void Densities(ReadOnlySpan<float> energies, Span<float> densities)
    {
        var least = TensorPrimitives.Min(energies[..Energies]);
        for (var q = 0; q < Energies; q++)
            densities[q] = float.MaxNative(least - energies[q], -HighestEnergy);
        TensorPrimitives.Exp(densities[..Energies], densities);
    }

    /// <summary>
    /// The negative log-likelihood of an outcome, with times as shares of the horizon. Both the outcome's mass and Z are weighted sums of
    /// the densities, so the loss is log Z − log mass.
    /// </summary>
    /// <param name="gradient">Receives the loss's derivative by each energy.</param>
    public static double Loss(ReadOnlySpan<float> energies, Outcome outcome, Span<float> gradient)
    {
        Span<float> densities = stackalloc float[Energies];
        Densities(energies, densities);
        gradient.Clear();
        if (outcome.Focus == 0)
            return AddLoss(densities, outcome, outcome.Weight, gradient);

        // The same outcome censored at the focus is a likelihood too, so adding it moves effort to the near future without biasing the curve.
        var cut = outcome.Entry + outcome.Focus;
        var near = outcome with { From = Math.Min(outcome.From, cut), To = double.PositiveInfinity };
        return outcome.To <= cut
            ? AddLoss(densities, outcome, (1 + FocusWeight) * outcome.Weight, gradient)
            : AddLoss(densities, outcome, outcome.Weight, gradient) + AddLoss(densities, near, FocusWeight * outcome.Weight, gradient);
    }

    /// <summary>The knot at or before a time within the horizon, and how far the time is towards the next.</summary>
    public static (int Knot, double Share) Locate(double time)
    {
        var knot = Math.Min((int)(Math.Sqrt(time) * (Knots - 1)), Knots - 2);
        return (knot, Math.Clamp((time - Times[knot]) / (Times[knot + 1] - Times[knot]), 0, 1));
    }

    private static double AddLoss(ReadOnlySpan<float> densities, Outcome outcome, float weight, Span<float> gradient)
    {
        Span<float> seen = stackalloc float[Energies], possible = stackalloc float[Energies];
        if (outcome.To == outcome.From && outcome.From <= 1)
            DensityWeights(outcome.From, seen);
        else
            MassWeights(outcome.From, outcome.To, seen);
        if (outcome.Entry > 0)
            MassWeights(outcome.Entry, double.PositiveInfinity, possible);
        else
            Whole.CopyTo(possible);

        var (mass, z) = (TensorPrimitives.Dot(seen, densities), TensorPrimitives.Dot(possible, densities));
        var (overMass, overZ) = (weight / mass, weight / z);
        for (var q = 0; q < Energies; q++)
            gradient[q] += densities[q] * ((seen[q] * overMass) - (possible[q] * overZ));
        return weight * Math.Log((double)z / mass);
    }

    private static void DensityWeights(double time, Span<float> weights)
    {
        var (knot, share) = Locate(time);
        (weights[knot], weights[knot + 1]) = ((float)(1 - share), (float)share);
    }

    // Nothing is told apart beyond the horizon, so an interval that reaches past it takes the whole tail.
    private static void MassWeights(double from, double to, Span<float> weights)
    {
        weights[Knots] = to > 1 ? 1 : 0;
        for (var q = Locate(Math.Min(from, 1)).Knot; q < Knots - 1 && Times[q] < to; q++)
        {
            var (start, end) = (Math.Max(from, Times[q]), Math.Min(to, Times[q + 1]));
            if (end <= start)
                continue;
            var share = (((start + end) / 2) - Times[q]) / (Times[q + 1] - Times[q]);
            weights[q] += (float)((end - start) * (1 - share));
            weights[q + 1] += (float)((end - start) * share);
        }
    }

    private static float[] WholeWeights()
    {
        var weights = new float[Energies];
        MassWeights(0, double.PositiveInfinity, weights);
        return weights;
    }
}
