using Survival.Contracts;
using Survival.Core.Scoring;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.HazardScorer;

/// <summary>A running life measured against its three triggers, before its earlier alerts are considered.</summary>
/// <param name="Due">The trigger that has fired.</param>
/// <param name="Upcoming">The trigger that is expected to fire within the component's warning distance.</param>
/// <param name="Nearness">The share of the way to its nearest trigger.</param>
internal sealed record RunningLife(string Key, LifeStatus Status, Trigger? Due, Trigger? Upcoming, double Nearness)
{
    // A life that no trigger can reach still has a place in the ranking, below nearly all that one can.
    private const double WeightWithoutTriggers = 1e-3;

    /// <param name="outlook">The one in force, if it is known already.</param>
    public static RunningLife Assess(Slot slot, ScoringRules rules, Outlook? outlook)
    {
        var (life, component, score) = (slot.Life!, rules.Fleet.Components[slot.Component], slot.Follower as LifeScore);
        var status = new LifeStatus
        {
            Asset = life.Asset,
            Component = life.Component,
            Position = life.Position,
            InstalledAt = life.InstalledAt,
            Age = life.Age,
            Clock = component.Clock,
            State = LifeState.Unscored,
        };
        double? nearness = life.Age / component.MaxAge;
        if (score is not null)
        {
            var (version, model) = rules.Models[life.Component];
            outlook ??= Outlook.Of(life.Key, score, rules.Fleet);
            status = status with
            {
                HazardRate = score.HazardRate,
                CumulativeHazard = score.CumulativeHazard,
                VitalSign = -double.ExpM1(-score.CumulativeHazard),
                Wear = score.CumulativeHazard / model.Policy.WearThreshold,
                State = LifeState.Ok,
                RemainingLife = outlook.RemainingLifeAt(score.Age),
                Reasons = outlook.Reasons,
                Model = model.Name,
                ModelVersion = version,
            };
            nearness = new[] { nearness, status.Wear, score.HazardRate / model.Policy.RiskThreshold }.Max();
        }

        var due = score?.Due ?? (life.Age >= component.MaxAge ? Trigger.Limit : null);
        var upcoming = due is null && component.WarnAhead is { } ahead and > 0
            ? score?.DueWithin(ahead) ?? (life.Age + ahead >= component.MaxAge ? Trigger.Limit : null)
            : null;
        return new RunningLife(life.Key, status, due, upcoming, nearness ?? (WeightWithoutTriggers * (status.VitalSign ?? 0)));
    }

    public ScoredLife InState(LifeState state)
    {
        var band = state switch { LifeState.Due => 2, LifeState.Upcoming => 1, _ => 0 };
        var withinBand = double.IsFinite(Nearness) ? Nearness / (1 + Nearness) : 0;
        return new ScoredLife(Status with { State = state }, band + withinBand, SilentAfter: null);
    }
}
