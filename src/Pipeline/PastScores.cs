using Survival.Contracts;
using Survival.HazardScorer;

namespace Survival.Pipeline;

/// <summary>The running lives as the serving models see them at another time. Nothing is stored and no alert is raised.</summary>
internal static class PastScores
{
    /// <returns>Most urgent first.</returns>
    public static List<LifeStatus> At(FleetStore store, DateTimeOffset time, string? asset)
    {
        var (rules, history) = (store.Rules(), store.History(time));
        return
        [
            .. history.Assets.Where(name => asset is null || name == asset).AsParallel().AsOrdered()
                .Select(history.Load)
                .Where(known => !(known.Record.InService > time))
                .SelectMany(known => Scorer.Rescore(rules, known, [], LatestPeriod.Closed, time).Lives)
                .ToList()
                .OrderByDescending(life => life.Urgency)
                .Select(life => life.At(time)),
        ];
    }
}
