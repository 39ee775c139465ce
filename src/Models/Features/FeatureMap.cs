using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace Survival.Models.Features;

/// <summary>
/// Which features a model has, and all that was learned to compute them. The columns are: age, pace, each input's features, each health
/// index's, the nearness estimates and the attributes.
/// </summary>
internal sealed class FeatureMap
{
    public const int AgeColumn = 0;
    public const int FirstInputColumn = 3;

    /// <param name="inputs">The gauges' levels come first.</param>
    /// <param name="healthIndices">For each index, a weight for each gauge.</param>
    /// <param name="usualGain">The clock units that a period usually brings.</param>
    public FeatureMap(Input[] inputs, NormalLevels? normalLevels, float[][] healthIndices, float[][] nearness,
        AttributeInput[] attributes, double usualGain)
    {
        (Inputs, NormalLevels, HealthIndices, Attributes, UsualGain) = (inputs, normalLevels, healthIndices, attributes, usualGain);
        Nearness = nearness;
        Channels = [.. inputs.Concat(normalLevels?.Conditions ?? []).Select(input => input.Channel)];
        List<Feature> features = [new(null, FeatureKind.Age, "age"), new(null, FeatureKind.Pace, "last-gain"), new(null, FeatureKind.Pace, "gain")];
        Columns = new int[inputs.Length];
        for (var i = 0; i < inputs.Length; i++)
        {
            Columns[i] = features.Count;
            features.AddRange(Describe(inputs[i].Channel));
        }

        FirstIndexColumn = features.Count;
        features.AddRange(healthIndices.SelectMany(_ => GaugeFold.Describe(null)));
        features.AddRange(nearness.Select(_ => Learning.NearnessLearning.Feature));
        features.AddRange(attributes.Select(attribute => new Feature(attribute.Name, FeatureKind.Attribute, attribute.Value ?? "number")));
        Features = features;
    }

    public Input[] Inputs { get; }

    public NormalLevels? NormalLevels { get; }

    /// <summary>Blends of the gauges that move as failure nears. Each has a gauge's features, with far less noise than any one gauge.</summary>
    public float[][] HealthIndices { get; }

    /// <summary>Linear estimates of how near the end is: for each, a weight for age and for each feature of the health indices.</summary>
    public float[][] Nearness { get; }

    public AttributeInput[] Attributes { get; }

    public double UsualGain { get; }

    /// <summary>What a period must give to the fold: the inputs, then the operating conditions.</summary>
    [JsonIgnore]
    public Channel[] Channels { get; }

    /// <summary>Each input's first column.</summary>
    [JsonIgnore]
    public int[] Columns { get; }

    [JsonIgnore]
    public int FirstIndexColumn { get; }

    [JsonIgnore]
    public IReadOnlyList<Feature> Features { get; }

    [JsonIgnore]
    public int Width => Features.Count;

    /// <summary>Computes the columns of the health indices and the nearness estimates from the gauges'.</summary>
    public void Blend(Span<float> features)
    {
        for (var index = 0; index < HealthIndices.Length; index++)
        {
            var blend = features.Slice(FirstIndexColumn + (index * GaugeFold.Width), GaugeFold.Width);
            var weights = HealthIndices[index];
            blend.Clear();
            for (var gauge = 0; gauge < weights.Length; gauge++)
                TensorPrimitives.MultiplyAdd(features.Slice(Columns[gauge], GaugeFold.Width), weights[gauge], blend, blend);
        }

        var indices = features.Slice(FirstIndexColumn, HealthIndices.Length * GaugeFold.Width);
        for (var estimate = 0; estimate < Nearness.Length; estimate++)
        {
            var (weights, sum) = (Nearness[estimate], (double)Nearness[estimate][0] * features[AgeColumn]);
            for (var i = 0; i < indices.Length; i++)
                sum += (double)weights[i + 1] * indices[i];
            features[FirstIndexColumn + indices.Length + estimate] = Channel.Rounded(sum);
        }
    }

    private static IEnumerable<Feature> Describe(Channel channel) => channel.Kind switch
    {
        ChannelKind.Level => GaugeFold.Describe(channel.Signal),
        ChannelKind.Gain => CounterFold.Describe(channel.Signal),
        ChannelKind.Event => EventFold.Describe(channel.Signal),
        _ => AmountFold.Describe(channel),
    };
}
