using System.Numerics;
using System.Runtime.CompilerServices;

namespace Survival.Models.Neural;

/// <summary>Kingma and Ba's optimiser, with its usual constants.</summary>
internal sealed class Adam(int count)
{
    private const float MeanMemory = 0.9f, SquareMemory = 0.999f, Epsilon = 1e-8f;

    // Added to each gradient, so that the moments of a dead unit never decay into subnormal numbers, which are slow.
    private const float Whisper = 1e-15f;

    private readonly float[] _mean = new float[count], _square = new float[count];
    private int _steps;

    /// <param name="gradientScale">Turns the summed gradient into a mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float[] parameters, float[] gradient, float gradientScale, double learningRate)
    {
        _steps++;
        var size = (float)(learningRate / (1 - Math.Pow(MeanMemory, _steps)));
        var unbias = (float)(1 / Math.Sqrt(1 - Math.Pow(SquareMemory, _steps)));
        var at = 0;
        for (; at + Vector<float>.Count <= count; at += Vector<float>.Count)
        {
            var g = (new Vector<float>(gradient, at) * gradientScale) + new Vector<float>(Whisper);
            var mean = (new Vector<float>(_mean, at) * MeanMemory) + (g * (1 - MeanMemory));
            var square = (new Vector<float>(_square, at) * SquareMemory) + (g * g * (1 - SquareMemory));
            mean.CopyTo(_mean, at);
            square.CopyTo(_square, at);
            var step = mean * size / ((Vector.SquareRoot(square) * unbias) + new Vector<float>(Epsilon));
            (new Vector<float>(parameters, at) - step).CopyTo(parameters, at);
        }

        for (; at < count; at++)
        {
            var g = (gradient[at] * gradientScale) + Whisper;
            _mean[at] = (_mean[at] * MeanMemory) + (g * (1 - MeanMemory));
            _square[at] = (_square[at] * SquareMemory) + (g * g * (1 - SquareMemory));
            parameters[at] -= _mean[at] * size / ((MathF.Sqrt(_square[at]) * unbias) + Epsilon);
        }
    }
}
