using Survival.Contracts;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Models.Training;

namespace Survival.Refit.Lives;

/// <summary>
/// A part replaced on an alert is censored because it was about to fail. Taken as ordinary censoring, that makes waiting look ever safer. So
/// each such life is given a sequel: the rest of a life that reached the same point under the serving model and was left to run.
/// </summary>
internal static class ObeyedAlerts
{
    // Earlier models alerted at somewhat other points, so a life that was this near to due, in log threshold, counts too.
    private const double Nearly = -1.5;

    private const int MostDonorsTried = 300;
    private const int NearestDonors = 4;

    /// <returns>How many lives got a sequel.</returns>
    public static int AddSequels(IReadOnlyList<TrainingLife> lives, ComponentSettings component, RefitOptions options, CancellationToken cancel)
    {
        if (options.Serving is not { Telemetry: { } model } serving || serving.Clock != component.Clock
            || serving.Policy is { WearThreshold: null, RiskThreshold: null } || !lives.Any(MayBeObeyed))
        {
            return 0;
        }

        TrainingLife[] seen = [.. lives.Where(life => life.Ages.Length > 0)];
        var all = Work.Map(seen, life =>
            new Approach(life, Nearness(LifePath.Of(life, model.Features, model.Hazard, serving.Population), serving.Policy)), cancel);
        var isObeyed = all.Where(approach => approach.Nearness[^1] >= Nearly).ToLookup(approach => MayBeObeyed(approach.Life));
        var (donors, random) = (isObeyed[false].ToArray(), new Random(options.Seed));
        foreach (var (life, nearness) in isObeyed[true])
        {
            var level = Math.Min(nearness[^1], 0);
            var from = new Approach(life, nearness).AgeOnReaching(level);
            var nearest = (donors.Length > MostDonorsTried ? random.GetItems(donors, MostDonorsTried) : donors)
                .Select(donor => (donor.Life, Shift: from - donor.AgeOnReaching(level))).Where(donor => donor.Life.EndAge + donor.Shift > life.EndAge)
                .OrderBy(donor => Math.Abs(donor.Shift)).Take(NearestDonors).ToArray();

            // Where no life ever ran on from there, nothing says that it is safe to.
            life.Sequel = nearest.Length > 0 && nearest[random.Next(nearest.Length)] is var (donor, shift)
                ? new Sequel(donor, shift, donor.EndAge + shift, donor.Failed)
                : new Sequel(null, 0, life.EndAge + component.LeadTime + model.Features.UsualGain, Failed: true);
        }

        return isObeyed[true].Count();

        bool MayBeObeyed(TrainingLife life) => life.Life.End == LifeEnd.Planned && life.Life.EndedAt > serving.ServingSince;
    }

    /// <summary>At each close, the log of the highest share of either threshold so far. A life is due at 0.</summary>
    private static double[] Nearness(LifePath path, Policy policy)
    {
        var (nearness, highest) = (new double[path.LogRates.Length], double.MinValue);
        for (var period = 0; period < nearness.Length; period++)
        {
            if (policy.WearThreshold is { } wear)
                highest = Math.Max(highest, Math.Log(path.Hazards[period] / wear));
            if (policy.RiskThreshold is { } risk)
                highest = Math.Max(highest, path.LogRates[period] - Math.Log(risk));
            nearness[period] = highest;
        }

        return nearness;
    }

    private sealed record Approach(TrainingLife Life, double[] Nearness)
    {
        /// <summary>NaN if it never does.</summary>
        public double AgeOnReaching(double level) =>
            Models.Regression.Sorted.CountBelow(Nearness, level) is var period && period < Nearness.Length ? Life.Ages[period] : double.NaN;
    }
}
