using System.Text.Json.Serialization;

namespace Survival.Models.Neural;

/// <summary>
/// The weights of E(t; x): two rectified layers over the inputs and the time, one output, and an offset for each knot.
/// They lie in one array, so that a gradient and the optimiser's state have the same shape.
/// </summary>
internal sealed class EnergyNetwork
{
    public EnergyNetwork(int inputs, int width, float[]? parameters = null)
    {
        (Inputs, Width) = (inputs, width);
        var count = ((inputs + width + 4) * width) + Quadrature.Energies;
        Parameters = parameters ?? new float[count];
        if (width <= 0 || width % MatrixProduct.ColumnMultiple != 0 || Parameters.Length != count)
            throw new InvalidDataException($"A network of {inputs} inputs and width {width} cannot have {Parameters.Length} weights.");
    }

    public int Inputs { get; }

    public int Width { get; }

    public float[] Parameters { get; }

    /// <summary>The two matrices come first, and only they decay.</summary>
    [JsonIgnore]
    public int MatrixWeights => (Inputs + Width) * Width;

    [JsonIgnore]
    public Span<float> First => Parameters.AsSpan(0, Inputs * Width);

    [JsonIgnore]
    public Span<float> Second => Parameters.AsSpan(Inputs * Width, Width * Width);

    [JsonIgnore]
    public Span<float> Time => Parameters.AsSpan(MatrixWeights, Width);

    [JsonIgnore]
    public Span<float> FirstBias => Parameters.AsSpan(MatrixWeights + Width, Width);

    [JsonIgnore]
    public Span<float> SecondBias => Parameters.AsSpan(MatrixWeights + (2 * Width), Width);

    [JsonIgnore]
    public Span<float> Output => Parameters.AsSpan(MatrixWeights + (3 * Width), Width);

    [JsonIgnore]
    public Span<float> Offsets => Parameters.AsSpan(MatrixWeights + (4 * Width));

    /// <summary>The time as the network sees it: the knot's place in the row, from −2 to 2.</summary>
    public static float TimeInput(int energy) => (4f * energy / (Quadrature.Energies - 1)) - 2;

    /// <summary>
    /// Random weights about an exponential distribution, so that rare failures need no epochs spent on learning that they are rare.
    /// </summary>
    /// <param name="rate">Failures for each horizon of exposure.</param>
    public static EnergyNetwork Start(int inputs, int width, double rate, Random random)
    {
        var network = new EnergyNetwork(inputs, width);
        Scatter(network.First, Math.Sqrt(1.0 / Math.Max(inputs, 1)));
        Scatter(network.Time, 1);
        Scatter(network.FirstBias, 1);
        Scatter(network.Second, Math.Sqrt(6.0 / width));
        Scatter(network.Output, Math.Sqrt(1.0 / width));
        for (var q = 0; q < Quadrature.Knots; q++)
            network.Offsets[q] = (float)((rate * Quadrature.Times[q]) - Math.Log(rate));
        network.Offsets[Quadrature.Knots] = (float)rate;
        return network;

        void Scatter(Span<float> weights, double limit)
        {
            foreach (ref var weight in weights)
                weight = (float)(limit * ((2 * random.NextDouble()) - 1));
        }
    }

    public EnergyNetwork Copy() => new(Inputs, Width, [.. Parameters]);
}
