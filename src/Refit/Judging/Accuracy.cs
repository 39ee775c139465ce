using Survival.Models.Regression;
using Survival.Models.Training;
using Survival.Statistics;

namespace Survival.Refit.Judging;

/// <summary>How well a model foresees, measured at landmarks: the same ages in every life.</summary>
internal static class Accuracy
{
    private const int Times = 20;
    private const int Bands = 5;

    /// <summary>
    /// The chance that, of two landmarks, the one with the shorter expected life is nearer to its failure. The hazard rate would not do: far
    /// from a failure it is near zero, and its order is noise.
    /// </summary>
    /// <param name="survivalOf">For a landmark's place, its chance of lasting a further time.</param>
    /// <param name="groupOf">Only landmarks of one group are compared, as each fold's curves come from another fit.</param>
    public static double? Concordance(Row[] landmarks, Func<int, Func<double, double>> survivalOf, Func<Row, int> groupOf)
    {
        if (landmarks.Length == 0)
            return null;
        var times = TimesWithin(Sorted.Of(landmarks.Select(row => row.Remaining)));
        var groups = landmarks.Index().GroupBy(pair => groupOf(pair.Item))
            .Select(group => (
                Weight: group.Count(pair => pair.Item.Failed),
                Statistics.Concordance.Of(
                    group.Select(pair => Lifetime.Of(pair.Item.Remaining, pair.Item.Failed)),
                    group.Select(pair => -times.Sum(survivalOf(pair.Index)))).Value))
            .Where(group => double.IsFinite(group.Value) && group.Weight > 0).ToList();
        return groups.Count > 0 ? groups.Sum(group => group.Weight * group.Value) / groups.Sum(group => group.Weight) : null;
    }

    /// <summary>
    /// The mean of (S(t) − [lasted past t])² over landmarks and over t up to the ninth decile of their follow-up. A known outcome is weighted
    /// by one over the chance of not having been censored by then.
    /// </summary>
    /// <param name="survivalOf">For a landmark's place, its chance of lasting a further time.</param>
    public static double? IntegratedBrier(Row[] landmarks, Func<int, Func<double, double>> survivalOf)
    {
        if (landmarks.Length == 0)
            return null;
        var ascending = landmarks.OrderBy(row => row.Remaining).ThenBy(row => !row.Failed).ToArray();
        var remaining = Array.ConvertAll(ascending, row => row.Remaining);
        var total = landmarks.Sum(row => row.Weight);
        var (uncensored, atRisk) = (new double[ascending.Length + 1], total);
        uncensored[0] = 1;
        for (var i = 0; i < ascending.Length; atRisk -= ascending[i++].Weight)
            uncensored[i + 1] = uncensored[i] * (ascending[i].Failed ? 1 : Math.Max(0, 1 - (ascending[i].Weight / atRisk)));

        var times = TimesWithin(remaining);
        var atTimes = Array.ConvertAll(times, time => uncensored[Sorted.CountBelow(remaining, Math.BitIncrement(time))]);
        var sum = 0.0;
        foreach (var (index, row) in landmarks.Index())
        {
            var survival = survivalOf(index);
            for (var i = 0; i < Times && (row.Failed || row.Remaining > times[i]); i++)
            {
                var (miss, seen) = row.Remaining > times[i] ? (1 - survival(times[i]), atTimes[i])
                    : (survival(times[i]), uncensored[Sorted.CountBelow(remaining, row.Remaining)]);
                sum += row.Weight * miss * miss / seen;
            }
        }

        return sum / total / Times;
    }

    /// <summary>A calibrated model's lives gather as much H within any band of H as they have failures there.</summary>
    public static CalibrationBand[] Calibration(IReadOnlyList<(TrainingLife Life, double AtEntry, double AtEnd)> hazards)
    {
        var atFailures = Sorted.Of(hazards.Where(life => life.Life.Failed).Select(life => life.AtEnd));
        double[] tops = [.. Sorted.Knots(atFailures, Bands - 1, 1.0 / Bands, 1 - (1.0 / Bands)).Append(hazards.Max(life => life.AtEnd)).Distinct()];
        return
        [
            .. tops.Select((top, band) => (Bottom: band > 0 ? tops[band - 1] : -1, Top: top)).Select(band => new CalibrationBand(
                band.Top,
                hazards.Sum(life => life.Life.Weight * Math.Max(0, Math.Min(life.AtEnd, band.Top) - Math.Max(life.AtEntry, band.Bottom))),
                hazards.Sum(life => life.Life.Failed && life.AtEnd > band.Bottom && life.AtEnd <= band.Top ? life.Life.Weight : 0))),
        ];
    }

    private static double[] TimesWithin(double[] ascending) =>
        [.. Enumerable.Range(0, Times).Select(i => (i + 0.5) * Sorted.Quantile(ascending, 0.9) / Times)];
}
