using Survival.Contracts;
using Survival.Models;

namespace Survival.HazardScorer;

internal sealed record ServingModel(int Version, ComponentModel Model);

/// <summary>The fleet file and the serving models, as one unit. State scored under another revision must be rescored.</summary>
internal sealed class ScoringRules
{
    public ScoringRules(long revision, FleetSettings fleet, IReadOnlyDictionary<string, ServingModel> models)
    {
        Revision = revision;
        Models = models.Where(pair => fleet.Components.ContainsKey(pair.Key)).ToDictionary();

        // A changed clock or signal kind counts from the next refit. Until then each model gets what it was fitted on.
        var signals = fleet.Signals.ToDictionary();
        foreach (var counter in Models.Values.SelectMany(serving => serving.Model.Counters))
            signals[counter] = signals.GetValueOrDefault(counter, new SignalSettings()) with { Kind = SignalKind.Counter };
        Fleet = fleet with
        {
            Signals = signals,
            Components = fleet.Components.ToDictionary(
                pair => pair.Key,
                pair => Models.GetValueOrDefault(pair.Key)?.Model.Clock is { } clock && clock != pair.Value.Clock
                    ? pair.Value with { Clock = clock, MaxAge = null, WarnAhead = null }
                    : pair.Value),
        };
    }

    public long Revision { get; }

    /// <summary>The settings to score by. A limit given in the units of a new clock waits, like that clock, for the next refit.</summary>
    public FleetSettings Fleet { get; }

    public IReadOnlyDictionary<string, ServingModel> Models { get; }
}
