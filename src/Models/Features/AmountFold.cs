namespace Survival.Models.Features;

/// <summary>A gauge's spread, or its share of time in one bin, through a life.</summary>
internal static class AmountFold
{
    public const int StateSize = 5;
    public const int Width = 3;

    // Places among the features.
    public const int Recent = 0;
    public const int LifeMean = 1;

    private const int Count = 0, Last = 1, Average = 2, Mean = 3, Clock = 4;

    private static readonly double Gain = FeatureFold.GainOfHalfLife(4);

    public static IEnumerable<Feature> Describe(Channel channel)
    {
        var what = channel.Kind == ChannelKind.Spread ? "spread" : FormattableString.Invariant($"bin-{channel.From}-{channel.To}");
        return
        [
            new(channel.Signal, FeatureKind.Condition, what),
            new(channel.Signal, FeatureKind.UsageRate, what + "-mean"),
            new(channel.Signal, FeatureKind.Usage, what + "-total"),
        ];
    }

    public static void Step(Span<double> state, double amount, double clockGain)
    {
        if (double.IsNaN(amount) && state[Count] == 0)
            return;
        if (!double.IsNaN(amount))
            state[Last] = amount;
        var plain = 1 / ++state[Count];
        state[Average] += Math.Max(plain, Gain) * (state[Last] - state[Average]);
        state[Clock] += clockGain;
        state[Mean] += (state[Clock] > 0 ? clockGain / state[Clock] : plain) * (state[Last] - state[Mean]);
    }

    public static void Read(ReadOnlySpan<double> state, Input input, double age, Span<float> features)
    {
        var (recent, mean) = state[Count] > 0 ? (state[Average], state[Mean]) : (input.Centre, input.Centre);
        features[Recent] = (float)recent;
        features[LifeMean] = (float)mean;
        features[2] = Channel.Rounded(mean * age);
    }
}
