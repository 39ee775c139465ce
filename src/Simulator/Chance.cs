namespace Survival.Simulator;

/// <summary>
/// A SplitMix64 stream that can be split by number. Each truck and each life draws from its own, so replacing one part changes nothing
/// else, and two policies can be compared on the same luck.
/// </summary>
internal sealed class Chance(ulong seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _drawn;

    /// <summary>An independent stream, the same however much has been drawn from this one.</summary>
    public Chance Branch(int number) => new(Mix(Mix(seed) ^ Mix(~(ulong)number * GoldenGamma)));

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((Mix(seed + (++_drawn * GoldenGamma)) >> 12) + 0.5) / (1L << 52);

    public double Between(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>A whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public int Whole(int low, int high) => low + (int)((high - low + 1) * Uniform());

    public bool Happens(double probability) => Uniform() < probability;

    public double Exponential() => -Math.Log(Uniform());

    public double Normal(double spread) => spread * Math.Sqrt(2 * Exponential()) * Math.Cos(Math.Tau * Uniform());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
