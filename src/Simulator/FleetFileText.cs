using System.Globalization;
using System.Text;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Simulator;

/// <summary>The simulated fleet's settings as a fleet file.</summary>
internal static class FleetFileText
{
    public static string Yaml { get; } = Write(HaulTruck.Settings);

    private static string Write(FleetSettings settings)
    {
        var text = new StringBuilder("# Simulated haul trucks. Costs are in any one currency; leadTime and warnAhead are in engine hours.\n");
        text.Append("period: 1d\ntimeZone: UTC\n\nsignals:\n");
        foreach (var (name, signal) in settings.Signals)
            text.Append(CultureInfo.InvariantCulture, $"  {name + ":",-16} {{ {string.Join(", ", Fields(signal))} }}\n");

        text.Append("\ncomponents:\n");
        foreach (var (name, component) in settings.Components)
        {
            var costs = component.Costs;
            text.Append(CultureInfo.InvariantCulture, $"""
                  {name}:
                    clock: {component.Clock}
                    costs:
                      planned: {costs.Planned}
                      failure: {costs.Failure}
                      downtimePerHour: {costs.DowntimePerHour}
                      plannedDowntimeHours: {costs.PlannedDowntimeHours}
                      failureDowntimeHours: {costs.FailureDowntimeHours}
                    leadTime: {component.LeadTime}
                    warnAhead: {component.WarnAhead}

                """);
        }

        return text.ToString();
    }

    private static IEnumerable<string> Fields(SignalSettings signal)
    {
        yield return $"kind: {Words.Of(signal.Kind)}, unit: {signal.Unit}";
        if (signal.MaxPerHour is { } most)
            yield return $"maxPerHour: {Numbers(most)}";
        if (signal.HighRate is { } high)
            yield return $"highRate: {Numbers(high)}";
        if (signal.Range is { } range)
            yield return $"range: [{Numbers(range.Minimum, range.Maximum)}]";
        if (signal.Bins.Count > 0)
            yield return $"bins: [{Numbers(signal.Bins)}]";
        if (signal.Condition)
            yield return "condition: true";
    }

    private static string Numbers(params IEnumerable<double> values) => string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
}
