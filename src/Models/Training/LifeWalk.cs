using Survival.Models.Features;

namespace Survival.Models.Training;

/// <summary>Takes the feature fold through a training life's periods, forwards only.</summary>
internal sealed class LifeWalk
{
    private readonly TrainingLife _life;
    private readonly FeatureFold _fold;
    private readonly float[]?[] _columns;
    private readonly float[] _values;
    private int _next;

    public LifeWalk(FeatureMap map, TrainingLife life)
    {
        (_life, _fold, _values) = (life, new FeatureFold(map, life.Life.Attributes), new float[map.Channels.Length]);
        _columns = Array.ConvertAll(map.Channels, channel => channel.Kind == ChannelKind.Event
            ? Counts(channel.Signal) : life.Columns.GetValueOrDefault(channel));
    }

    /// <summary>The features as a period closed.</summary>
    public void Read(int period, Span<float> features) => Read(period, _life.Ages[period], features);

    /// <summary>The features at an age between that period's close and the next.</summary>
    public void Read(int period, double age, Span<float> features)
    {
        for (; _next <= period; _next++)
        {
            for (var i = 0; i < _values.Length; i++)
                _values[i] = _columns[i] is { } column ? column[_next] : float.NaN;
            _fold.Step(_life.ClockGains[_next], _values);
        }

        _fold.Read(age, features);
    }

    private float[] Counts(string code)
    {
        var counts = new float[_life.Ages.Length];
        foreach (var (period, count) in _life.Events.GetValueOrDefault(code) ?? [])
            counts[period] = count;
        return counts;
    }
}
