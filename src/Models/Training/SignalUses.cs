using Survival.Contracts;

namespace Survival.Models.Training;

/// <summary>What the fleet file lets one component's models do with each signal.</summary>
internal sealed class SignalUses(FleetSettings fleet, string component)
{
    private readonly ComponentSettings _component = fleet.Components[component];
    private readonly HashSet<string>? _listed = fleet.Components[component].Signals?.ToHashSet();
    private readonly HashSet<string> _clocks = [.. fleet.Components.Values.Select(other => other.Clock)];

    public bool IsAllowed(string name) => _listed?.Contains(name) != false && fleet.Signals.GetValueOrDefault(name)?.Kind != SignalKind.Ignore;

    /// <summary>A condition sets the other gauges' normal levels even where it is not itself allowed as a feature.</summary>
    public bool IsCondition(string name) => fleet.Signals.GetValueOrDefault(name) is { Condition: true, Kind: SignalKind.Gauge };

    public bool IsGauge(string name) =>
        fleet.Signals.GetValueOrDefault(name)?.Kind != SignalKind.Counter && !_clocks.Contains(name) && (IsAllowed(name) || IsCondition(name));

    /// <summary>The component's own clock is its age, and says nothing more.</summary>
    public bool IsUsage(string counter) => counter != _component.Clock && IsAllowed(counter);

    public double? HighRate(string counter) => fleet.Signals.GetValueOrDefault(counter)?.HighRate;
}
