using System.Numerics.Tensors;

namespace Survival.Models.Neural;

/// <summary>What the search chooses among.</summary>
/// <param name="Decay">The share by which the matrices shrink in each step, for each unit of learning rate.</param>
internal sealed record NetworkSettings(double LearningRate, int Width, double Dropout, double Decay = 0);

/// <summary>
/// Minibatch descent on one network. A batch is cut into shards of a fixed size whose gradients are added in order,
/// so the result is the same on any number of threads.
/// </summary>
internal sealed class Descent
{
    public const int ShardSize = 64;

    // Multiplications in a shard below which handing it to another thread costs more than it saves.
    private const long WorthAThread = 8_000_000;

    private readonly EnergyNetwork _network;
    private readonly NetworkSettings _settings;
    private readonly Shard[] _shards;
    private readonly Adam _adam;
    private readonly float[] _secondTransposed;
    private readonly int _threads;

    /// <param name="batchSize">A multiple of <see cref="ShardSize"/>.</param>
    public Descent(EnergyNetwork network, NetworkSettings settings, int batchSize, int seed, int threads)
    {
        (_network, _settings, _adam) = (network, settings, new Adam(network.Parameters.Length));
        _secondTransposed = new float[network.Second.Length];
        _shards =
            [.. Enumerable.Range(0, batchSize / ShardSize).Select(index => new Shard(network, new Dropout(settings.Dropout, (seed * 64) + index)))];
        _threads = 3L * ShardSize * Quadrature.Energies * network.Second.Length >= WorthAThread ? threads : 1;
    }

    /// <summary>One pass over the samples in their order. Returns the mean of the losses met on the way.</summary>
    public double Epoch(Samples samples)
    {
        var (loss, batchSize) = (0.0, _shards.Length * ShardSize);
        for (var start = 0; start < samples.Count; start += batchSize)
            loss += Step(samples, start, Math.Min(batchSize, samples.Count - start));
        return loss / Math.Max(samples.Count, 1);
    }

    private double Step(Samples samples, int start, int count)
    {
        var width = _network.Width;
        var second = _network.Second;
        for (var row = 0; row < width; row++)
        {
            for (var column = 0; column < width; column++)
                _secondTransposed[(column * width) + row] = second[(row * width) + column];
        }

        var used = (count + ShardSize - 1) / ShardSize;
        if (_threads > 1 && used > 1)
        {
            Parallel.For(0, used, new ParallelOptions { MaxDegreeOfParallelism = _threads }, Work);
        }
        else
        {
            for (var index = 0; index < used; index++)
                Work(index);
        }

        var (gradient, loss) = (_shards[0].Gradient.Parameters, _shards[0].Loss);
        foreach (var shard in _shards.AsSpan(1, used - 1))
        {
            TensorPrimitives.Add<float>(gradient, shard.Gradient.Parameters, gradient);
            loss += shard.Loss;
        }

        var matrices = _network.Parameters.AsSpan(0, _network.MatrixWeights);
        TensorPrimitives.Multiply(matrices, (float)(1 - (_settings.LearningRate * _settings.Decay)), matrices);
        _adam.Step(_network.Parameters, gradient, 1f / count, _settings.LearningRate);
        return loss;

        void Work(int index)
        {
            var (shard, from) = (_shards[index], start + (index * ShardSize));
            var size = Math.Min(ShardSize, start + count - from);
            Array.Clear(shard.Gradient.Parameters);
            shard.Loss = shard.Pass.AddGradient(
                _network, _secondTransposed, samples.Inputs(from, size), samples.Outcomes(from, size), shard.Dropout, shard.Gradient);
        }
    }

    private sealed class Shard(EnergyNetwork network, Dropout dropout)
    {
        public NetworkPass Pass { get; } = new(network.Width, ShardSize);

        public EnergyNetwork Gradient { get; } = new(network.Inputs, network.Width);

        public Dropout Dropout => dropout;

        public double Loss { get; set; }
    }
}
