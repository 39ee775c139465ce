using Survival.Models.Age;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>Chooses the signals, event codes and attributes that become features, and learns their usual values.</summary>
internal static class InputLearning
{
    private const int MostGauges = 40;
    private const int MostCounters = 24;
    private const int MostAmounts = 96;
    private const int MostEvents = 24;
    private const int MostAttributes = 48;
    private const double EventEvidence = 2;

    /// <returns>A map whose health indices have no weights yet.</returns>
    public static FeatureMap Learn(IReadOnlyList<TrainingLife> lives, SignalUses uses, AgeCurve population)
    {
        var screening = new Lazy<Screening>(() => new Screening(lives, population));
        var values = lives.SelectMany(life => life.Columns.Keys).Distinct().Order(Channel.Order)
            .Select(channel => new ChannelValues(lives, channel)).Where(channel => channel.Varies).ToDictionary(channel => channel.Channel);

        var conditions = InputsOf(ChannelKind.Level).Where(input => uses.IsCondition(input.Channel.Signal)).ToArray();
        var gauges = Strongest(InputsOf(ChannelKind.Level).Where(input => uses.IsAllowed(input.Channel.Signal)), MostGauges);
        (gauges, var normalLevels) = NormalLevelLearning.Learn(lives, conditions, gauges, values);
        var counters = Strongest(InputsOf(ChannelKind.Gain), MostCounters).Select(input => input with
        {
            HighRates = [uses.HighRate(input.Channel.Signal) ?? values[input.Channel].Quantile(0.9), values[input.Channel].Quantile(0.75)],
        });
        var amounts = Strongest(InputsOf(ChannelKind.Spread).Concat(InputsOf(ChannelKind.Bin))
            .Where(input => uses.IsAllowed(input.Channel.Signal)), MostAmounts);
        var events = lives.SelectMany(life => life.Events.Keys).Distinct().Order(StringComparer.Ordinal)
            .Select(code => (Code: code, Evidence: screening.Value.OfEvent(code))).Where(test => test.Evidence >= EventEvidence)
            .OrderByDescending(test => test.Evidence).Take(MostEvents).Select(test => new Input(new Channel(ChannelKind.Event, test.Code)));

        Input[] inputs = [.. gauges, .. counters, .. amounts, .. events];
        var indices = HealthIndexLearning.Blank(gauges.Length);
        return new FeatureMap(inputs, normalLevels, indices, NearnessLearning.Blank(indices.Length),
            [.. Attributes(lives).Take(MostAttributes)], UsualGain(lives));

        IEnumerable<Input> InputsOf(ChannelKind kind) => values.Values.Where(channel => channel.Channel.Kind == kind)
            .Select(channel => channel.ToInput());

        Input[] Strongest(IEnumerable<Input> candidates, int most) =>
            candidates.ToArray() is var all && all.Length <= most ? all : [.. all.OrderByDescending(screening.Value.OfSignal).Take(most)];
    }

    private static double UsualGain(IReadOnlyList<TrainingLife> lives)
    {
        var stride = 1 + (int)(lives.Sum(life => (long)life.Ages.Length) / 10_000);
        var gains = Sorted.Of(lives.SelectMany(life => life.ClockGains).Where(gain => gain > 0)
            .Where((_, i) => i % stride == 0).Select(gain => (double)gain));
        return gains.Length > 0 ? Sorted.Quantile(gains, 0.5) : 1;
    }

    private static IEnumerable<AttributeInput> Attributes(IReadOnlyList<TrainingLife> lives)
    {
        var assets = lives.DistinctBy(life => life.Life.Asset).Select(life => life.Life.Attributes).ToList();
        foreach (var attribute in assets.SelectMany(asset => asset).GroupBy(pair => pair.Key, pair => pair.Value)
            .OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            if (attribute.All(text => AttributeInput.NumberOf(text) is not null) && attribute.Distinct().Count() > 2)
            {
                yield return new AttributeInput(attribute.Key, null,
                    Sorted.Quantile(Sorted.Of(attribute.Select(text => AttributeInput.NumberOf(text)!.Value)), 0.5));
                continue;
            }

            // A value that only an asset or two have, such as a serial number, could only be learned by heart.
            var common = attribute.CountBy(text => text).Where(value => value.Value >= 3 && value.Value < assets.Count)
                .OrderByDescending(value => value.Value).ThenBy(value => value.Key, StringComparer.Ordinal);
            foreach (var value in common.Take(12))
                yield return new AttributeInput(attribute.Key, value.Key);
        }
    }
}
