using Survival.Core.Binary;
using Survival.Models.Lives;

namespace Survival.Models.Features;

/// <summary>Folds one life's closed periods into its features, in constant space. Training, backtest and live scoring all use it.</summary>
internal sealed class FeatureFold
{
    private const int Periods = 0, Clock = 1, LastGain = 2, AverageGain = 3, Conditions = 4;

    // An event rate starts as if this many periods had passed without one, so that a first event is not taken for a flood.
    private const int QuietPeriods = 4;

    private static readonly double PaceGain = GainOfHalfLife(8);

    private readonly FeatureMap _map;
    private readonly IReadOnlyDictionary<string, string> _attributes;
    private readonly double[] _state;
    private readonly int _conditionCount;
    private float[]? _attributeValues;

    public FeatureFold(FeatureMap map, IReadOnlyDictionary<string, string> attributes)
    {
        (_map, _attributes, _conditionCount) = (map, attributes, map.NormalLevels?.Conditions.Length ?? 0);
        var size = Conditions + _conditionCount;
        foreach (var input in map.Inputs)
            size += StateSize(input.Channel.Kind);
        _state = new double[size];
    }

    public bool HasPeriods => _state[Periods] > 0;

    /// <summary>The weight of the newest value in an exponential average.</summary>
    public static double GainOfHalfLife(int periods) => 1 - Math.Pow(0.5, 1.0 / periods);

    public void Step(LifePeriod period)
    {
        var channels = _map.Channels;
        Span<float> values = stackalloc float[channels.Length];
        for (var i = 0; i < channels.Length; i++)
            values[i] = channels[i].Read(period);
        Step(Channel.Rounded(period.ClockGain), values);
    }

    /// <param name="values">One for each of the map's channels.</param>
    public void Step(float clockGain, ReadOnlySpan<float> values)
    {
        var state = _state.AsSpan();
        var gain = Math.Max(0.0, clockGain);
        state[AverageGain] += Math.Max(1 / ++state[Periods], PaceGain) * (gain - state[AverageGain]);
        state[LastGain] = gain;
        state[Clock] += gain;

        var inputs = _map.Inputs;
        var conditions = state.Slice(Conditions, _conditionCount);
        for (var i = 0; i < conditions.Length; i++)
            NormalLevels.Update(ref conditions[i], _map.NormalLevels!.Conditions[i], values[inputs.Length + i]);

        var regime = _map.NormalLevels?.RegimeOf(conditions);
        state = state[(Conditions + _conditionCount)..];
        for (var i = 0; i < inputs.Length; i++)
        {
            var (input, kind) = (inputs[i], inputs[i].Channel.Kind);
            if (kind == ChannelKind.Level && regime?.Gauges[i] is { } normal)
                GaugeFold.Step(state, normal.Residual(values[i], conditions, regime.Centre) / normal.Scale, gain, normal.Weight);
            else if (kind == ChannelKind.Level)
                GaugeFold.Step(state, (values[i] - input.Centre) / input.Scale, gain);
            else if (kind == ChannelKind.Gain)
                CounterFold.Step(state, input, values[i], gain);
            else if (kind == ChannelKind.Event)
                EventFold.Step(state, values[i]);
            else
                AmountFold.Step(state, values[i], gain);
            state = state[StateSize(kind)..];
        }
    }

    /// <param name="age">That of the last period or later. Totals are carried on to it at the life's own rates.</param>
    public void Read(double age, Span<float> features)
    {
        features[FeatureMap.AgeColumn] = Channel.Rounded(age);
        features[1] = (float)_state[LastGain];
        features[2] = (float)_state[AverageGain];

        var inputs = _map.Inputs;
        var state = _state.AsSpan(Conditions + _conditionCount);
        for (var i = 0; i < inputs.Length; i++)
        {
            var kind = inputs[i].Channel.Kind;
            var columns = features[_map.Columns[i]..];
            if (kind == ChannelKind.Level)
                GaugeFold.Read(state, age, columns);
            else if (kind == ChannelKind.Gain)
                CounterFold.Read(state, inputs[i], age, columns);
            else if (kind == ChannelKind.Event)
                EventFold.Read(state, _state[Clock] + (QuietPeriods * _map.UsualGain), columns);
            else
                AmountFold.Read(state, inputs[i], age, columns);
            state = state[StateSize(kind)..];
        }

        _map.Blend(features);
        _attributeValues ??= Array.ConvertAll(_map.Attributes, attribute => attribute.Read(_attributes));
        _attributeValues.CopyTo(features[(_map.Width - _attributeValues.Length)..]);
    }

    /// <summary>
    /// Inputs of one kind mostly agree in their counts, weights and clocks, so each is written as its differences from the one before.
    /// </summary>
    public void Write(ByteWriter writer)
    {
        writer.WriteCount(_state.Length);
        Span<int> earlier = [-1, -1, -1, -1];
        for (var (part, at) = (-1, 0); part < _map.Inputs.Length; part++)
        {
            var values = NextPart(part, ref at, earlier, out var like);
            writer.WriteDoublesLike(values, like);
        }
    }

    public void Restore(ref ByteReader reader)
    {
        if (reader.ReadCount() != _state.Length)
            throw new InvalidDataException("A life's stored features belong to another model.");
        Span<int> earlier = [-1, -1, -1, -1];
        for (var (part, at) = (-1, 0); part < _map.Inputs.Length; part++)
        {
            var values = NextPart(part, ref at, earlier, out var like);
            reader.ReadDoublesLike(values, like);
        }
    }

    /// <param name="part">An input, or −1 for what comes before them.</param>
    /// <param name="earlier">For each kind, where its last input's state began.</param>
    private Span<double> NextPart(int part, scoped ref int at, scoped Span<int> earlier, out ReadOnlySpan<double> like)
    {
        like = [];
        if (part < 0)
            return _state.AsSpan(0, at = Conditions + _conditionCount);
        var kind = _map.Inputs[part].Channel.Kind;
        var (size, shape) = (StateSize(kind), kind switch { ChannelKind.Level => 0, ChannelKind.Gain => 1, ChannelKind.Event => 2, _ => 3 });
        if (earlier[shape] >= 0)
            like = _state.AsSpan(earlier[shape], size);
        (earlier[shape], at) = (at, at + size);
        return _state.AsSpan(at - size, size);
    }

    private static int StateSize(ChannelKind kind) => kind switch
    {
        ChannelKind.Level => GaugeFold.StateSize,
        ChannelKind.Gain => CounterFold.StateSize,
        ChannelKind.Event => EventFold.StateSize,
        _ => AmountFold.StateSize,
    };
}
