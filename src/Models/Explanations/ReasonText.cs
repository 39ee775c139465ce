using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Models.Features;

namespace Survival.Models.Explanations;

/// <summary>Says, in the user's own names and units, in which way a signal differs most from a typical life's.</summary>
internal sealed class ReasonText(FeatureMap map, FleetSettings fleet, string clock, IReadOnlyDictionary<string, string> attributes)
{
    private const string AgainstTypical = "for a typical life of this age";

    private string ClockUnit => clock == ComponentSettings.Calendar ? "day" : fleet.Signals.GetValueOrDefault(clock)?.Unit ?? clock;

    /// <param name="columns">Those of the signal that raise the rate most.</param>
    public string Of(string signal, IReadOnlySet<int> columns, float[] features, float[] typical, float[] spreads)
    {
        var statements = map.Inputs.SelectMany((input, i) => input.Channel.Signal == signal ? Statements(input, i) : [])
            .Where(statement => columns.Contains(statement.Column)).ToList();
        if (statements.Count == 0)
            return $"{signal} is {attributes.GetValueOrDefault(signal) ?? "not given"}, and such assets fail sooner.";
        var (column, say) = statements.MaxBy(statement =>
            Math.Abs(features[statement.Column] - typical[statement.Column]) / Math.Max(spreads[statement.Column], 1e-30));
        return say(features[column], typical[column]) + ".";
    }

    /// <summary>For a life that is like others of its age, and has simply had more use than most.</summary>
    public string OfUse(string signal, float[] features, float[] usual) =>
        $"{signal} has been ordinary, but over {Words.Number(features[FeatureMap.AgeColumn])} "
        + $"{(clock == ComponentSettings.Calendar ? "days" : ClockUnit)} of use, "
        + $"against {Words.Number(usual[FeatureMap.AgeColumn])} for a typical life in service.";

    private IEnumerable<(int Column, Func<double, double, string> Say)> Statements(Input input, int index)
    {
        var (signal, first) = (input.Channel.Signal, map.Columns[index]);
        var unit = fleet.Signals.GetValueOrDefault(signal)?.Unit is { } named ? " " + named : "";
        return input.Channel.Kind switch
        {
            ChannelKind.Level => Levels(input, index, unit),
            ChannelKind.Spread =>
            [
                (first + AmountFold.Recent, (own, usual) => Compare($"{signal} has lately varied within a period by", own, usual, unit)),
                (first + AmountFold.LifeMean, (own, usual) => Compare($"{signal} has on average varied within a period by", own, usual, unit)),
            ],
            ChannelKind.Bin =>
            [
                (first + AmountFold.Recent, (own, usual) =>
                    $"{signal} has lately been {Bin(input.Channel)}{unit} for {Words.Percent(own)} of the time, "
                    + $"against {Words.Percent(usual)} {AgainstTypical}"),
                (first + AmountFold.LifeMean, (own, usual) =>
                    $"{signal} has been {Bin(input.Channel)}{unit} for {Words.Percent(own)} of this life, "
                    + $"against {Words.Percent(usual)} {AgainstTypical}"),
            ],
            ChannelKind.Gain =>
            [
                (first + CounterFold.LifeRate, (own, usual) => Compare($"{signal} has averaged", own, usual, $"{unit} per {ClockUnit}")),
                (first + CounterFold.RecentRate, (own, usual) => Compare($"{signal} has lately run at", own, usual, $"{unit} per {ClockUnit}")),
            ],
            _ =>
            [
                (first + EventFold.Total, (own, usual) =>
                    $"{signal} has occurred {Times(own)} in this life, against {Words.Number(Math.Round(usual))} {AgainstTypical}"),
                (first + EventFold.Latest, (own, _) => $"{signal} occurred {Times(own)} in the last period"),
                (first + EventFold.Averages + 1, (own, usual) => Compare($"{signal} has lately occurred", own, usual, " times a period")),
            ],
        };
    }

    private IEnumerable<(int Column, Func<double, double, string> Say)> Levels(Input input, int index, string unit)
    {
        var scales = map.NormalLevels?.Regimes.Select(regime => regime.Gauges[index]?.Scale).OfType<double>().Order().ToArray() ?? [];
        foreach (var (feature, verb) in new[] { (GaugeFold.Latest, "is"), (GaugeFold.Recent, "has lately been"),
            (GaugeFold.LifeMean, "has on average been") })
        {
            yield return (map.Columns[index] + feature, (own, usual) => scales.Length == 0
                ? Compare($"{input.Channel.Signal} {verb}", Value(own), Value(usual), unit)
                : $"{input.Channel.Signal} {verb} "
                    + $"{Words.Number(Math.Abs(GaugeFold.Expand(own) - GaugeFold.Expand(usual)) * scales[scales.Length / 2])}{unit} "
                    + $"{(own > usual ? "higher" : "lower")} than {AgainstTypical} in the same operating conditions");
        }

        double Value(double level) => input.Centre + (input.Scale * GaugeFold.Expand(level));
    }

    /// <summary>Both values get enough decimals to tell them apart.</summary>
    private static string Compare(string what, double own, double usual, string unit)
    {
        var decimals = (int)Math.Clamp(1 - Math.Floor(Math.Log10(Math.Max(Math.Abs(own - usual), 1e-6))), 0, 6);
        var format = decimals == 0 ? "#,0" : "#,0." + new string('#', decimals);
        return $"{what} {own.ToString(format, CultureInfo.InvariantCulture)}{unit}, "
            + $"against {usual.ToString(format, CultureInfo.InvariantCulture)} {AgainstTypical}";
    }

    private static string Times(double count) => Math.Round(count) == 1 ? "once" : $"{Words.Number(Math.Round(count))} times";

    private static string Bin(Channel bin) =>
        bin.From is null ? $"below {Words.Number(bin.To)}" : bin.To is null ? $"at or above {Words.Number(bin.From)}"
            : $"from {Words.Number(bin.From)} to {Words.Number(bin.To)}";
}
