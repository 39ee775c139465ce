using Survival.Contracts;

namespace Survival.Core.Scoring;

/// <summary>A running life as the scorer leaves it.</summary>
/// <param name="Status">Never silent: that depends on when one asks.</param>
/// <param name="Urgency">Higher is more urgent: due lives above upcoming ones above the rest, each by how near its nearest trigger is.</param>
/// <param name="SilentAfter">UTC ticks after which the asset counts as silent; null for one that has no telemetry.</param>
internal sealed record ScoredLife(LifeStatus Status, double Urgency, long? SilentAfter)
{
    public LifeStatus At(DateTimeOffset now) =>
        Status.State != LifeState.Due && now.UtcTicks > SilentAfter ? Status with { State = LifeState.Silent } : Status;
}
