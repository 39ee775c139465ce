namespace Survival.Models.Features;

/// <summary>One event code's occurrences through a life.</summary>
internal static class EventFold
{
    public const int StateSize = 5;
    public const int Width = 6;

    // Places among the features. The state holds the same values but the last.
    public const int Total = 0;
    public const int Latest = 1;
    public const int Averages = 2;
    private const int PerClock = 5;

    private static readonly int[] HalfLives = [1, 4, 16];
    private static readonly double[] Gains = [.. HalfLives.Select(FeatureFold.GainOfHalfLife)];

    public static IEnumerable<Feature> Describe(string code) =>
    [
        new(code, FeatureKind.Usage, "count"),
        new(code, FeatureKind.EventRate, "last-count"),
        .. HalfLives.Select(halfLife => new Feature(code, FeatureKind.EventRate, FormattableString.Invariant($"count-{halfLife}"), halfLife)),
        new(code, FeatureKind.UsageRate, "count-rate"),
    ];

    public static void Step(Span<double> state, double count)
    {
        state[Total] += count;
        state[Latest] = count;
        for (var i = 0; i < Gains.Length; i++)
        {
            // A faded average is cut to 0 before it reaches the subnormal numbers, on which processors are slow.
            var average = state[Averages + i] + (Gains[i] * (count - state[Averages + i]));
            state[Averages + i] = average < 1e-9 ? 0 : average;
        }
    }

    /// <param name="clock">The clock units over which the events were counted.</param>
    public static void Read(ReadOnlySpan<double> state, double clock, Span<float> features)
    {
        for (var i = 0; i < StateSize; i++)
            features[i] = Channel.Rounded(state[i]);
        features[PerClock] = Channel.Rounded(clock > 0 ? state[Total] / clock : 0);
    }
}
