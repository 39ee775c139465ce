using Survival.Models.Regression;

namespace Survival.Refit.Costs;

/// <summary>Cost rates of several policies on the same resamples of the assets, so that their differences are paired.</summary>
internal sealed class Bootstrap
{
    // Below this many assets it is lives that are resampled.
    private const int FewestAssets = 5;

    private readonly double[][] _costRates;

    /// <param name="weights">The lives' weights; those with none are left out.</param>
    public Bootstrap(CostEstimator estimator, IReadOnlyList<Replay> replays, double[] weights, int resamples, int seed)
    {
        var used = Enumerable.Range(0, weights.Length).Where(life => weights[life] > 0).ToArray();
        var groups = used.GroupBy(life => estimator.Lives[life].Life.Asset).Select(group => group.ToArray()).ToArray();
        if (groups.Length < FewestAssets)
            groups = Array.ConvertAll(used, life => new[] { life });

        _costRates = [.. replays.Select(_ => new double[resamples])];
        var (random, drawn) = (new Random(seed), new double[weights.Length]);
        for (var resample = 0; resample < resamples; resample++)
        {
            Array.Clear(drawn);
            for (var draw = 0; draw < groups.Length; draw++)
            {
                foreach (var life in groups[random.Next(groups.Length)])
                    drawn[life] += weights[life];
            }

            for (var replay = 0; replay < replays.Count; replay++)
                _costRates[replay][resample] = estimator.Estimate(replays[replay], drawn).CostRate;
        }
    }

    /// <summary>The 95% percentile limits.</summary>
    public (double Low, double High) Limits(int replay) => Sorted.Of(_costRates[replay].Where(double.IsFinite)) is { Length: > 0 } ascending
        ? (Sorted.Quantile(ascending, 0.025), Sorted.Quantile(ascending, 0.975))
        : (double.NaN, double.NaN);

    public double ErrorOfDifference(int replay, int other)
    {
        var differences = _costRates[replay].Zip(_costRates[other], (a, b) => a - b).Where(double.IsFinite).ToArray();
        return differences.Length > 1 ? MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(differences) : double.PositiveInfinity;
    }
}
