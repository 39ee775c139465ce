namespace Survival.Models.Neural;

/// <summary>Rows of inputs, each with its outcome in shares of the horizon. It is filled anew for each epoch.</summary>
internal sealed class Samples(int inputs)
{
    private float[] _inputs = [];
    private Outcome[] _outcomes = [];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds a sample, and returns its inputs to be filled in.</summary>
    public Span<float> Add(Outcome outcome)
    {
        if (Count == _outcomes.Length)
        {
            Array.Resize(ref _outcomes, Math.Max(256, 2 * Count));
            Array.Resize(ref _inputs, _outcomes.Length * inputs);
        }

        _outcomes[Count] = outcome;
        return _inputs.AsSpan(Count++ * inputs, inputs);
    }

    public ReadOnlySpan<float> Inputs(int from, int count) => _inputs.AsSpan(from * inputs, count * inputs);

    public ReadOnlySpan<Outcome> Outcomes(int from, int count) => _outcomes.AsSpan(from, count);

    public double MeanLoss(EnergyNetwork network)
    {
        var (pass, loss) = (new NetworkPass(network.Width, Descent.ShardSize), 0.0);
        for (var from = 0; from < Count; from += Descent.ShardSize)
        {
            var size = Math.Min(Descent.ShardSize, Count - from);
            loss += pass.Loss(network, Inputs(from, size), Outcomes(from, size));
        }

        return loss / Math.Max(Count, 1);
    }
}
