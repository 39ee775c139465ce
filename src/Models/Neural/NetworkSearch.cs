namespace Survival.Models.Neural;

/// <summary>Chooses a network's settings by successive halving on one fold, then trains one network for each fold with them.</summary>
internal static class NetworkSearch
{
    // A wider network or the other target must gain this much loss a sample: less is noise, and width costs time at every score.
    private const double LeastGain = 0.005;

    /// <param name="candidates">Of two that do equally well the earlier wins.</param>
    /// <returns>Member i was validated on fold i, and trained on the others.</returns>
    public static (UsageNetwork Network, NetworkSettings Settings) Fit(
        IReadOnlyList<UsageTrack> lives, IReadOnlyList<(TrainingPlan Plan, NetworkSettings Settings)> candidates, int epochs, int seed)
    {
        var field = candidates.Select((candidate, rank) => (Run: new NetworkTraining(lives, 0, candidate.Plan, candidate.Settings, seed), Rank: rank))
            .ToList();
        for (var soFar = Math.Max(1, epochs / 4); field.Count > 1; soFar = Math.Min(epochs, 2 * soFar))
        {
            Parallel.ForEach(field, Threads(candidates[0].Plan), entry => entry.Run.RunTo(soFar));
            field = [.. field.OrderBy(entry => entry.Run.BestLoss + (LeastGain * entry.Rank / candidates.Count)).Take(Math.Max(1, field.Count / 3))];
        }

        var winner = field[0].Run;
        var members = new EnergyNetwork[lives.Max(life => life.Fold) + 1];
        Parallel.For(0, members.Length, Threads(winner.Plan), fold =>
            members[fold] = (fold == 0 ? winner : new NetworkTraining(lives, fold, winner.Plan, winner.Settings, seed + fold)).RunTo(epochs).Best);
        return (new UsageNetwork(members, winner.Plan.Axes), winner.Settings);
    }

    private static ParallelOptions Threads(TrainingPlan plan) => new() { MaxDegreeOfParallelism = plan.Threads, CancellationToken = plan.Cancel };
}
