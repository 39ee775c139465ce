using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Survival.Models.Neural;

/// <summary>
/// The forward and backward arithmetic of a network, with the room that it needs. One thread uses it at a time.
/// A sample's inputs meet the first layer once, for all its knots, and samples go through the second layer one by one, which keeps it in cache.
/// </summary>
internal sealed class NetworkPass(int width, int capacity)
{
    private const int Energies = Quadrature.Energies;

    private readonly float[] _projected = new float[capacity * width], _projectedGradient = new float[capacity * width];
    private readonly float[] _first = new float[Energies * width], _second = new float[Energies * width], _back = new float[Energies * width];
    private readonly float[] _firstKept = new float[width], _secondKept = new float[width];
    private readonly float[] _energies = new float[Energies], _energyGradient = new float[Energies];

    public int Width => width;

    /// <summary>The energies of one sample. They are overwritten by the next call.</summary>
    public ReadOnlySpan<float> Predict(EnergyNetwork network, ReadOnlySpan<float> inputs)
    {
        MatrixProduct.Set(_projected, inputs, network.First, 1, network.Inputs, width);
        KeepAll();
        Forward(network, 0);
        return _energies;
    }

    /// <summary>The samples' summed loss.</summary>
    public double Loss(EnergyNetwork network, ReadOnlySpan<float> inputs, ReadOnlySpan<Outcome> outcomes)
    {
        MatrixProduct.Set(_projected, inputs, network.First, outcomes.Length, network.Inputs, width);
        KeepAll();
        var loss = 0.0;
        for (var sample = 0; sample < outcomes.Length; sample++)
        {
            Forward(network, sample);
            loss += Quadrature.Loss(_energies, outcomes[sample], _energyGradient);
        }

        return loss;
    }

    /// <summary>The samples' summed loss, with its gradient added to <paramref name="gradient"/>.</summary>
    /// <param name="secondTransposed">The network's second matrix, transposed.</param>
    public double AddGradient(
        EnergyNetwork network, float[] secondTransposed, ReadOnlySpan<float> inputs, ReadOnlySpan<Outcome> outcomes, Dropout dropout,
        EnergyNetwork gradient)
    {
        MatrixProduct.Set(_projected, inputs, network.First, outcomes.Length, network.Inputs, width);
        var loss = 0.0;
        for (var sample = 0; sample < outcomes.Length; sample++)
        {
            // One mask for all of a sample's knots, so that its energies still describe one distribution.
            dropout.Draw(_firstKept);
            dropout.Draw(_secondKept);
            Forward(network, sample);
            loss += Quadrature.Loss(_energies, outcomes[sample], _energyGradient);
            BackThroughOutput(network, gradient);
            MatrixProduct.AddTransposed(gradient.Second, _first, _second, width, Energies, width);
            MatrixProduct.Set(_back, _second, secondTransposed, Energies, width, width);
            BackThroughFirst(gradient, sample);
        }

        MatrixProduct.AddTransposed(gradient.First, inputs, _projectedGradient, network.Inputs, outcomes.Length, width);
        return loss;
    }

    private void KeepAll()
    {
        Array.Fill(_firstKept, 1);
        Array.Fill(_secondKept, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(EnergyNetwork network, int sample)
    {
        Span<Vector<float>> projected = Vectors(_projected.AsSpan(sample * width, width)), first = Vectors(_first), second = Vectors(_second);
        Span<Vector<float>> time = Vectors(network.Time), bias = Vectors(network.FirstBias), kept = Vectors(_firstKept);
        var stride = projected.Length;
        for (var v = 0; v < stride; v++)
        {
            var step = time[v] * (EnergyNetwork.TimeInput(1) - EnergyNetwork.TimeInput(0)) * kept[v];
            var value = (projected[v] + bias[v] + (time[v] * EnergyNetwork.TimeInput(0))) * kept[v];
            for (var at = v; at < first.Length; at += stride, value += step)
                first[at] = Vector.MaxNative(value, Vector<float>.Zero);
        }

        MatrixProduct.Set(_second, _first, network.Second, Energies, width, width);
        Span<Vector<float>> secondBias = Vectors(network.SecondBias), output = Vectors(network.Output), secondKept = Vectors(_secondKept);
        var offsets = network.Offsets;
        for (var q = 0; q < Energies; q++)
        {
            var row = second.Slice(q * stride, stride);
            var sum = Vector<float>.Zero;
            for (var v = 0; v < row.Length; v++)
            {
                row[v] = Vector.MaxNative(row[v] + secondBias[v], Vector<float>.Zero) * secondKept[v];
                sum = Vector.MultiplyAddEstimate(row[v], output[v], sum);
            }

            _energies[q] = Vector.Sum(sum) + offsets[q];
        }
    }

    // Leaves the gradient by the second layer's sums in place of its activations.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackThroughOutput(EnergyNetwork network, EnergyNetwork gradient)
    {
        Span<Vector<float>> second = Vectors(_second), output = Vectors(network.Output), kept = Vectors(_secondKept);
        Span<Vector<float>> outputGradient = Vectors(gradient.Output), biasGradient = Vectors(gradient.SecondBias);
        var pulls = _energyGradient;

        // Vanishing pulls would turn subnormal on the way back, which is slow.
        foreach (ref var pull in pulls.AsSpan())
            pull = Math.Abs(pull) < 1e-12f ? 0 : pull;
        for (var v = 0; v < output.Length; v++)
        {
            Vector<float> weight = output[v] * kept[v], byOutput = default, byBias = default;
            for (int q = 0, at = v; q < pulls.Length; q++, at += output.Length)
            {
                var pull = new Vector<float>(pulls[q]);
                byOutput = Vector.MultiplyAddEstimate(pull, second[at], byOutput);
                byBias += second[at] = WhereActive(second[at], pull * weight);
            }

            outputGradient[v] += byOutput;
            biasGradient[v] += byBias;
        }

        TensorPrimitives.Add(gradient.Offsets, pulls, gradient.Offsets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackThroughFirst(EnergyNetwork gradient, int sample)
    {
        Span<Vector<float>> first = Vectors(_first), back = Vectors(_back), kept = Vectors(_firstKept);
        Span<Vector<float>> timeGradient = Vectors(gradient.Time), biasGradient = Vectors(gradient.FirstBias);
        var projectedGradient = Vectors(_projectedGradient.AsSpan(sample * width, width));
        var step = new Vector<float>(EnergyNetwork.TimeInput(1) - EnergyNetwork.TimeInput(0));
        for (var v = 0; v < kept.Length; v++)
        {
            Vector<float> sum = default, byTime = default, time = new(EnergyNetwork.TimeInput(0));
            for (var at = v; at < first.Length; at += kept.Length, time += step)
            {
                var pull = WhereActive(first[at], back[at]);
                sum += pull;
                byTime = Vector.MultiplyAddEstimate(pull, time, byTime);
            }

            biasGradient[v] += projectedGradient[v] = sum * kept[v];
            timeGradient[v] += byTime * kept[v];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> WhereActive(Vector<float> activation, Vector<float> value) =>
        Vector.GreaterThan<float>(activation, Vector<float>.Zero) & value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
