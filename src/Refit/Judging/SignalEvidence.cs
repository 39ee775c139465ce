using Survival.Models.Training;

namespace Survival.Refit.Judging;

/// <summary>
/// Tests whether a model's held-out rates say anything that age does not. Each failure's rate is ranked among the other lives at risk at the
/// same age. If the signals mean nothing, those ranks are uniform.
/// </summary>
internal static class SignalEvidence
{
    /// <summary>The z that counts as evidence. It is high because five models each get a try.</summary>
    public const double Needed = 3;

    private const int MostFailures = 2000;
    private const int MostTries = 400;

    public static double Of(IReadOnlyList<LifePath> paths, int seed)
    {
        var seen = paths.Where(path => path.LogRates.Length > 0).ToArray();
        var random = new Random(seed);
        random.Shuffle(seen);
        var (score, variance) = (0.0, 0.0);
        foreach (var failure in seen.Where(path => path.Life.Failed).Take(MostFailures))
        {
            var (age, own, start) = (failure.Life.EndAge, failure.LogRates[^1], random.Next(seen.Length));
            var (others, lead) = (0, 0.0);
            for (var i = 0; i < Math.Min(seen.Length, MostTries); i++)
            {
                var other = seen[(start + i) % seen.Length];
                if (other == failure || other.Life.EndAge < age || other.Life.PeriodBefore(age) is not (>= 0 and var period))
                    continue;
                (others, lead) = (others + 1, lead + own.CompareTo(other.LogRates[period]));
            }

            // The lead is 2·rank − (n + 1) among n lives, whose variance is (n² − 1)/3.
            score += lead / (others + 1);
            variance += others * (others + 2.0) / (3.0 * (others + 1) * (others + 1));
        }

        return variance > 0 ? score / Math.Sqrt(variance) : 0;
    }
}
