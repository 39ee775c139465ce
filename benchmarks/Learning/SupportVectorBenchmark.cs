using System.Runtime.InteropServices;
using Survival.Models.SupportVectors;
using Survival.TestSupport;

namespace Survival.Benchmarks.Learning;

/// <summary>Our solver beside libsvm, each on one thread with a 100 MB cache and a tolerance of 0.001.</summary>
internal sealed class SupportVectorBenchmark : Benchmark
{
    private const int Rows = 5000, Features = 20, Checked = 200;
    private const float Gamma = 1f / Features;

    public override string Name => "support-vectors";

    public override IEnumerable<Figure> Run()
    {
        var random = new Random(1);
        var points = Enumerable.Range(0, Rows * Features).Select(_ => (float)(3.4 * (random.NextDouble() - 0.5))).ToArray();
        var targets = points.Chunk(Features).Select(x => (float)(Math.Sin(2 * x[0]) + (x[1] * x[2]) + (0.5 * x[3]) + random.NextDouble() - 0.5))
            .ToArray();
        var labels = targets.Select(target => target > 0 ? 1f : -1f).ToArray();
        var costs = Enumerable.Repeat(1.0, Rows).ToArray();

        using var folder = new TempFolder();
        var file = folder.File("rows.f32");
        File.WriteAllBytes(file, MemoryMarshal.AsBytes<float>([.. points, .. targets]));
        var peer = Peer.Python("support_vectors.py", file, $"{Features}", $"{Checked}");

        yield return Compare("classifier", kernel => Smo.Classify(kernel, labels, costs));
        yield return Compare("regression", kernel => Smo.Regress(kernel, targets, costs, epsilon: 0.1));

        Figure Compare(string work, Func<KernelCache, KernelMachine> fit)
        {
            KernelMachine? machine = null;
            var seconds = Seconds(() => machine = fit(new KernelCache(new RadialBasis(points, Features, Gamma))));

            // Each solver stops within 0.001 of the optimum. The offset makes the tolerance an absolute one.
            foreach (var (row, theirs) in peer[work]!["values"]!.AsArray().Index())
                RequireSame(
                    $"Row {row} of the {work}, plus 10", 10 + machine!.At(points.AsSpan(row * Features, Features)), 10 + (double)theirs!, 5e-4);
            return Figure.Ratio($"Support-vector {work}, 5,000 rows of 20 features", seconds, "libsvm", (double)peer[work]!["seconds"]!, 2);
        }
    }
}
