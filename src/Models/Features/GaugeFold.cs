namespace Survival.Models.Features;

/// <summary>A gauge's level through a life. All but the last of its features are linear in the level, so gauges can be blended.</summary>
internal static class GaugeFold
{
    public const int StateSize = 11;
    public const int Width = 16;

    // Places among the features.
    public const int Latest = 0;
    public const int Recent = 3;
    public const int RecentDrift = 10;
    public const int LifeMean = 13;
    public const int Integral = 14;
    public const int Unsteadiness = 15;

    // A life's own starting level is the mean of this many periods. Distances from it are free of unit-to-unit offsets.
    private const int StartPeriods = 24;

    // Up to this many usual distances a value counts in full, and beyond them by its logarithm, which tames heavy tails.
    private const double LinearRange = 4;

    private const int Count = 0, Last = 1, Previous = 2, Averages = 3, Start = 7, Mean = 8, Clock = 9, Jitter = 10;

    private static readonly double[] Gains = [.. new[] { 1, 4, 16, 64 }.Select(FeatureFold.GainOfHalfLife)];

    private static readonly string[] Measures =
    [
        "last", "change", "average-1", "average-4", "average-16", "average-64", "trend-1-4", "trend-4-16", "trend-16-64",
        "drift-1", "drift-4", "drift-16", "above-mean", "mean", "integral", "unsteadiness",
    ];

    public static IEnumerable<Feature> Describe(string? signal) => Measures.Select(measure =>
        new Feature(signal, measure switch { "mean" => FeatureKind.UsageRate, "integral" => FeatureKind.Usage, _ => FeatureKind.Condition }, measure));

    public static double Compress(double distance) =>
        Math.Abs(distance) <= LinearRange ? distance : Math.CopySign(LinearRange * (1 + Math.Log(Math.Abs(distance) / LinearRange)), distance);

    public static double Expand(double level) =>
        Math.Abs(level) <= LinearRange ? level : Math.CopySign(LinearRange * Math.Exp((Math.Abs(level) / LinearRange) - 1), level);

    /// <param name="distance">From the normal level, in usual distances; NaN carries the last one forward.</param>
    public static void Step(Span<double> state, double distance, double clockGain, double weight = 1)
    {
        if (double.IsNaN(distance) && state[Count] == 0)
            return;
        var level = double.IsNaN(distance) ? state[Last] : Compress(distance);

        // Until an average has had enough periods it is their plain mean, so that the first value does not linger.
        var plain = 1 / ++state[Count];
        var isFirst = state[Count] == 1;
        state[Jitter] += isFirst ? 0 : Math.Max(plain, Gains[2]) * (Math.Abs(level - state[Averages]) - state[Jitter]);
        (state[Previous], state[Last]) = (isFirst ? level : state[Last], level);
        for (var i = 0; i < Gains.Length; i++)
            state[Averages + i] += Weighted(Math.Max(plain, Gains[i]), weight) * (level - state[Averages + i]);
        if (state[Count] <= StartPeriods)
            state[Start] += Weighted(plain, weight) * (level - state[Start]);
        state[Clock] += clockGain;
        state[Mean] += (state[Clock] > 0 ? clockGain / state[Clock] : plain) * (level - state[Mean]);
    }

    public static void Read(ReadOnlySpan<double> state, double age, Span<float> features)
    {
        var (fast, recent, slow, slowest) = (state[Averages], state[Averages + 1], state[Averages + 2], state[Averages + 3]);
        features[Unsteadiness] = (float)state[Jitter];
        features[Latest] = (float)state[Last];
        features[1] = (float)(state[Last] - state[Previous]);
        features[2] = (float)fast;
        features[Recent] = (float)recent;
        features[4] = (float)slow;
        features[5] = (float)slowest;
        features[6] = (float)(fast - recent);
        features[7] = (float)(recent - slow);
        features[8] = (float)(slow - slowest);
        features[9] = (float)(fast - state[Start]);
        features[RecentDrift] = (float)(recent - state[Start]);
        features[11] = (float)(slow - state[Start]);
        features[12] = (float)(recent - state[Mean]);
        features[LifeMean] = (float)state[Mean];
        features[Integral] = Channel.Rounded(state[Mean] * age);
    }

    private static double Weighted(double gain, double weight) => weight == 1 ? gain : gain * weight / (1 + (gain * (weight - 1)));
}
