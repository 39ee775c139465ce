using System.Diagnostics;
using Survival.Core;

namespace Survival.Benchmarks;

/// <summary>One measurement. Every class derived from this one is found and run by name.</summary>
internal abstract class Benchmark
{
    /// <summary>What to type to run it.</summary>
    public abstract string Name { get; }

    /// <summary>Long experiments run only when named.</summary>
    public virtual bool RunsByDefault => true;

    /// <summary>Runs us and the peer on the same data, and throws if the answers differ.</summary>
    public abstract IEnumerable<Figure> Run();

    /// <summary>The shortest of several runs, in seconds: the one least disturbed by compilation and by other processes.</summary>
    protected static double Seconds(Action work, int runs = 3) => Enumerable.Range(0, runs).Min(_ =>
    {
        var watch = Stopwatch.StartNew();
        work();
        return watch.Elapsed.TotalSeconds;
    });

    protected static void RequireSame(string what, double ours, double theirs, double relativeTolerance)
    {
        if (!(Math.Abs(ours - theirs) <= relativeTolerance * Math.Abs(theirs)))
            throw new InvalidOperationException($"The answers differ. {what}: ours is {ours}, the peer's is {theirs}.");
    }
}

/// <summary>One line of results.</summary>
/// <param name="Met">Whether the target was reached; null where there is none.</param>
internal sealed record Figure(string Work, string Measured, string Target = "", bool? Met = null)
{
    /// <summary>How many times faster than a peer we were.</summary>
    public static Figure Ratio(string work, double ourSeconds, string peer, double peerSeconds, double target) => new(
        work,
        $"{Words.Number(peerSeconds / ourSeconds)} × {peer} ({Words.Number(ourSeconds)} s against {Words.Number(peerSeconds)} s)",
        $"{Words.Number(target)} ×",
        peerSeconds / ourSeconds >= target);
}
