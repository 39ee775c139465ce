namespace Survival.Models.Features;

/// <summary>A gauge's level through a life. All but the last of its features are linear in the level, so gauges can be blended.</summary>
internal static class GaugeFold
{
    public const int StateSize = 16;
    public const int Width = 16;

    // Places among the features.
    public const int Latest = 0;
    public const int Fast = 2;
    public const int Recent = 3;
    public const int Slow = 4;
    public const int AboveMean = 10;
    public const int LifeMean = 13;
    public const int Integral = 14;
    public const int Unsteadiness = 15;

    // A life's own starting level is the mean of this many periods. Distances from it are free of unit-to-unit offsets.
    private const int StartPeriods = 24;

    // Up to this many usual distances a value counts in full, and beyond them by its logarithm, which tames heavy tails.
    private const double LinearRange = 4;

    private const int Count = 0, Last = 1, Averages = 2, Weights = 7, Start = 12, Mean = 13, Clock = 14, Jitter = 15;

    // The weight that a value keeps from one period to the next: at four half-lives, and for ever.
    private static readonly double[] Memories = [.. new[] { 1, 4, 16, 64 }.Select(halfLife => 1 - FeatureFold.GainOfHalfLife(halfLife)), 1];

    private static readonly string[] Measures =
    [
        "last", "change", "average-1", "average-4", "average-16", "average-64", "trend-1-4", "trend-4-16", "trend-16-64",
        "above-start", "above-mean-4", "above-mean-16", "above-mean-64", "mean", "integral", "unsteadiness",
    ];

    public static IEnumerable<Feature> Describe(string? signal) => Measures.Select(measure =>
        new Feature(signal, measure switch { "mean" => FeatureKind.UsageRate, "integral" => FeatureKind.Usage, _ => FeatureKind.Condition },
            measure));

    public static double Compress(double distance) =>
        Math.Abs(distance) <= LinearRange ? distance : Math.CopySign(LinearRange * (1 + Math.Log(Math.Abs(distance) / LinearRange)), distance);

    public static double Expand(double level) =>
        Math.Abs(level) <= LinearRange ? level : Math.CopySign(LinearRange * Math.Exp((Math.Abs(level) / LinearRange) - 1), level);

    /// <param name="distance">From the normal level, in usual distances; NaN carries the last one forward.</param>
    /// <param name="weight">How much it counts in the averages.</param>
    public static void Step(Span<double> state, double distance, double clockGain, double weight = 1)
    {
        if (double.IsNaN(distance) && state[Count] == 0)
            return;
        var level = double.IsNaN(distance) ? state[Last] : Compress(distance);

        var plain = 1 / ++state[Count];
        state[Jitter] += state[Count] == 1 ? 0 : Math.Max(plain, 1 - Memories[2]) * (Math.Abs(level - state[Averages]) - state[Jitter]);
        state[Last] = level;

        // Each average is divided by the weight that it has gathered, so the first value does not linger, and two differ only by a trend.
        for (var i = 0; i < Memories.Length; i++)
        {
            state[Weights + i] = (Memories[i] * state[Weights + i]) + weight;
            state[Averages + i] += weight / state[Weights + i] * (level - state[Averages + i]);
        }

        if (state[Count] <= StartPeriods)
            state[Start] = state[Averages + Memories.Length - 1];
        state[Clock] += clockGain;
        state[Mean] += (state[Clock] > 0 ? clockGain / state[Clock] : plain) * (level - state[Mean]);
    }

    public static void Read(ReadOnlySpan<double> state, double age, Span<float> features)
    {
        var (fast, recent, slow, slowest, ever) =
            (state[Averages], state[Averages + 1], state[Averages + 2], state[Averages + 3], state[Averages + 4]);
        features[Unsteadiness] = (float)state[Jitter];
        features[Latest] = (float)state[Last];
        features[1] = (float)(state[Last] - fast);
        features[Fast] = (float)fast;
        features[Recent] = (float)recent;
        features[Slow] = (float)slow;
        features[5] = (float)slowest;
        features[6] = (float)(fast - recent);
        features[7] = (float)(recent - slow);
        features[8] = (float)(slow - slowest);
        features[9] = (float)(fast - state[Start]);
        features[AboveMean] = (float)(recent - ever);
        features[AboveMean + 1] = (float)(slow - ever);
        features[AboveMean + 2] = (float)(slowest - ever);
        features[LifeMean] = (float)state[Mean];
        features[Integral] = Channel.Rounded(state[Mean] * age);
    }
}
