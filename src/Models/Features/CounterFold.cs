namespace Survival.Models.Features;

/// <summary>A counter's usage and duty through a life.</summary>
internal static class CounterFold
{
    public const int StateSize = 11;
    public const int Width = 9;

    // Places among the features.
    public const int LifeRate = 1;
    public const int RecentRate = 2;
    public const int HighShare = 7;

    private const int Total = 0, Clock = 1, Periods = 2, High = 3, Gains = 5, Clocks = 8;

    private static readonly int[] Lengths = [6, 20, 60];

    public static IEnumerable<Feature> Describe(string signal) =>
    [
        new(signal, FeatureKind.Usage, "total"),
        new(signal, FeatureKind.UsageRate, "rate"),
        .. Lengths.Select(length => new Feature(signal, FeatureKind.Duty, FormattableString.Invariant($"rate-{length}"), length)),
        new(signal, FeatureKind.HighDutyCount, "high-periods"),
        new(signal, FeatureKind.HighDutyCount, "raised-periods", 1),
        new(signal, FeatureKind.HighDutyShare, "high-share"),
        new(signal, FeatureKind.HighDutyShare, "raised-share", 1),
    ];

    public static void Step(Span<double> state, Input input, double gain, double clockGain)
    {
        if (double.IsNaN(gain) || (gain == 0 && clockGain == 0))
            return;
        state[Total] += gain;
        state[Clock] += clockGain;
        state[Periods]++;
        for (var i = 0; i < input.HighRates.Length; i++)
            state[High + i] += clockGain > 0 && gain > input.HighRates[i] * clockGain ? 1 : 0;

        // Gain and clock are smoothed apart, so that a period of little use has little say.
        for (var i = 0; i < Lengths.Length; i++)
        {
            var kept = 1 - (2.0 / (Lengths[i] + 1));
            state[Gains + i] = (kept * state[Gains + i]) + gain;
            state[Clocks + i] = (kept * state[Clocks + i]) + clockGain;
        }
    }

    public static void Read(ReadOnlySpan<double> state, Input input, double age, Span<float> features)
    {
        // The total is rate × age, which also covers what was used before telemetry began.
        var rate = Rate(state[Total], state[Clock]);
        features[0] = Channel.Rounded((double)rate * age);
        features[LifeRate] = rate;
        for (var i = 0; i < Lengths.Length; i++)
            features[RecentRate + i] = Rate(state[Gains + i], state[Clocks + i]);
        for (var i = 0; i < 2; i++)
        {
            features[5 + i] = (float)state[High + i];
            features[HighShare + i] = (float)(state[High + i] / Math.Max(1, state[Periods]));
        }

        float Rate(double gain, double clock) => Channel.Rounded(clock > 0 ? gain / clock : input.Centre);
    }
}
