using System.Runtime.InteropServices;
using Survival.Models.Neural;
using Survival.TestSupport;

namespace Survival.Benchmarks.Learning;

/// <summary>One epoch of the energy-based network beside PyTorch, from the same weights over the same batches.</summary>
internal sealed class NetworkBenchmark : Benchmark
{
    private const int Rows = 20_480, Inputs = 20, BatchSize = 256;
    private const double LearningRate = 0.003;

    public override string Name => "network";

    public override IEnumerable<Figure> Run()
    {
        var (random, samples) = (new Random(1), new Samples(Inputs));
        for (var row = 0; row < Rows; row++)
        {
            var x = Enumerable.Range(0, Inputs).Select(_ => (float)(3.4 * (random.NextDouble() - 0.5))).ToArray();
            var failure = 0.4 * Math.Sqrt(-Math.Log(1 - random.NextDouble())) * Math.Exp(0.5 * (x[0] + (x[1] * x[2])));
            var end = (float)Math.Min(failure, random.NextDouble());
            x.CopyTo(samples.Add(new Outcome(end, end == (float)failure ? end : double.PositiveInfinity)));
        }

        yield return Compare(samples, width: 32, target: 2);
        yield return Compare(samples, width: 128, target: 1);
    }

    private static Figure Compare(Samples samples, int width, double target)
    {
        var start = EnergyNetwork.Start(Inputs, width, rate: 1, new Random(2));
        var (settings, loss) = (new NetworkSettings(LearningRate, width, Dropout: 0), 0.0);
        var seconds =
            Seconds(() => loss = new Descent(start.Copy(), settings, BatchSize, seed: 1, Environment.ProcessorCount).Epoch(samples), runs: 8);

        using var folder = new TempFolder();
        var file = folder.File("network.f32");
        var outcomes = samples.Outcomes(0, Rows).ToArray().SelectMany(outcome => new[] { (float)outcome.From, double.IsFinite(outcome.To) ? 1 : 0 });
        File.WriteAllBytes(file, MemoryMarshal.AsBytes<float>([.. samples.Inputs(0, Rows), .. outcomes, .. start.Parameters]));
        var peer = Peer.Python("network.py", file, $"{Rows}", $"{Inputs}", $"{width}", $"{Quadrature.Knots}", $"{BatchSize}", $"{LearningRate}");

        RequireSame("The epoch's likelihood", Math.Exp(-loss), Math.Exp(-(double)peer["loss"]!), 1e-3);
        return Figure.Ratio($"One epoch of the 2×{width} network, 20,480 samples", seconds, "PyTorch", (double)peer["seconds"]!, target);
    }
}
