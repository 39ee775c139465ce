using Survival.Contracts;
using Survival.Core;
using Survival.HazardScorer;
using Survival.Models;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Refitting;

/// <summary>Holds back a model that would flood the workshop overnight. A due alert cannot be taken back, so a person decides.</summary>
internal static class PromotionGuard
{
    private const double MostNewlyDue = 0.2;

    // An even sample of this many assets knows the share to within half a point.
    private const int MostAssetsTried = 10_000;

    /// <returns>Why the model must wait for <c>models --promote</c>, or null if it need not. A component's first model never waits.</returns>
    public static string? Objection(FleetStore store, FleetHistory history, string component, ComponentModel candidate)
    {
        var serving = store.Rules();
        if (!serving.Models.ContainsKey(component))
            return null;

        var rules = new ScoringRules(0, history.Settings, new Dictionary<string, ServingModel> { [component] = new(0, candidate) });
        var stride = 1 + ((history.Assets.Count - 1) / MostAssetsTried);
        var newlyDue = history.Assets.Where((_, index) => index % stride == 0).AsParallel().SelectMany(asset =>
        {
            var alerts = store.Database.Read(session => session.AlertMemos(asset));
            return Scorer.Rescore(rules, history.Load(asset), alerts, LatestPeriod.Closed, history.Now).Lives
                .Select(life => life.Status)
                .Where(life => life.Component == component)
                .Select(life => life.State == LifeState.Due && !alerts.Exists(alert =>
                    alert is { IsOpen: true, Kind: AlertKind.ReplacementDue } && (alert.Component, alert.Position) == (component, life.Position)));
        }).ToList();

        var count = newlyDue.Count(isNew => isNew);
        return count > MostNewlyDue * newlyDue.Count
            ? $"It would newly make {count:N0} of {Words.Count(newlyDue.Count, "running life", "running lives")} due, which is over a fifth."
            : null;
    }
}
