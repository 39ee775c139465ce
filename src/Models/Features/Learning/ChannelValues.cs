using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>An even sample of one channel's values over some lives, in ascending order. A counter's are per clock unit.</summary>
internal sealed class ChannelValues
{
    private const int MostValues = 4_000;

    private readonly double[] _ascending;
    private readonly double _lowest = double.MaxValue;
    private readonly double _highest = double.MinValue;

    public ChannelValues(IReadOnlyList<TrainingLife> lives, Channel channel)
    {
        Channel = channel;
        var stride = 1 + (lives.Sum(life => life.Columns.ContainsKey(channel) ? (long)life.Ages.Length : 0) / MostValues);
        List<double> sample = [];
        var seen = 0L;
        foreach (var life in lives)
        {
            if (!life.Columns.TryGetValue(channel, out var column))
                continue;
            for (var period = 0; period < column.Length; period++)
            {
                var value = ValueOf(channel, life, column, period);
                if (!double.IsFinite(value))
                    continue;
                (_lowest, _highest) = (Math.Min(_lowest, value), Math.Max(_highest, value));
                if (seen++ % stride == 0)
                    sample.Add(value);
            }
        }

        _ascending = Sorted.Of(sample);
    }

    public Channel Channel { get; }

    public bool IsEmpty => _ascending.Length == 0;

    public bool Varies => _highest > _lowest;

    public static double ValueOf(Channel channel, TrainingLife life, float[] column, int period) =>
        channel.Kind == ChannelKind.Gain ? (double)column[period] / life.ClockGains[period] : column[period];

    public double Quantile(double share) => Sorted.Quantile(_ascending, share);

    /// <summary>The median, and a scale that is the standard deviation for normal values and is not moved by a heavy tail.</summary>
    public Input ToInput()
    {
        var centre = Quantile(0.5);
        var scale = (Quantile(0.75) - Quantile(0.25)) / 1.349;
        if (scale > 0)
            return new Input(Channel, centre, scale);

        // Mostly one value, as with a count of faults: a small step away from it is what matters.
        var steps = Sorted.Of(_ascending.Select(value => Math.Abs(value - centre)).Where(step => step > 0));
        return new Input(Channel, centre, steps.Length > 0 ? Sorted.Quantile(steps, 0.1) : Varies ? _highest - _lowest : 1);
    }
}
