using Survival.Contracts;

namespace Survival.Ingest.Records;

/// <summary>Spells components and positions as the fleet file does, so that "Engine" in a work order is its <c>engine</c>.</summary>
internal static class PartNames
{
    public static string? Component(string name, FleetSettings? fleet) => Spelling.Match(name, [.. fleet?.Components.Keys ?? []]);

    public static string Position(string name, string component, FleetSettings? fleet) =>
        Spelling.Match(name, fleet?.Components.GetValueOrDefault(component)?.Positions ?? []) ?? name;
}
