using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// The same wear may move a gauge far in one regime and hardly at all in another. A regime's gain is the slope of its residuals on the life's
/// recent ones. Dividing by it puts the regimes on one scale, and gain² ÷ noise² says how much a reading in each should count.
/// </summary>
internal static class RegimeGains
{
    private const int MostPeriods = 60_000;
    private const int FewestPeriods = 200;

    // A gauge that follows its own past less than this is mostly noise, and has no gain to measure.
    private const double LeastPersistence = 0.3;

    private static readonly double Smoothing = FeatureFold.GainOfHalfLife(4);

    /// <summary>Rescales and weights the normal levels in place.</summary>
    public static void Equalise(NormalLevels levels, Input[] gauges, IReadOnlyList<TrainingLife> lives)
    {
        if (levels.Regimes.Length < 2)
            return;
        var sums = new Sums[gauges.Length, levels.Regimes.Length];
        var stride = 1 + (lives.Sum(life => (long)life.Ages.Length) / MostPeriods);
        foreach (var life in lives.Where((_, i) => i % stride == 0))
            Gather(levels, gauges, life, sums);

        for (var gauge = 0; gauge < gauges.Length; gauge++)
        {
            var own = Enumerable.Range(0, levels.Regimes.Length).Select(regime => sums[gauge, regime]).ToArray();
            var slope = own.Sum(sum => sum.Product) / own.Sum(sum => sum.Past);
            if (!(slope >= LeastPersistence) || own.Any(sum => sum.Count < FewestPeriods || !(sum.Past > 0)))
                continue;
            var gains = Array.ConvertAll(own, sum => Math.Clamp(sum.Product / sum.Past / slope, 0.25, 4));
            var precisions = own.Select((sum, i) =>
                gains[i] * gains[i] / Math.Max(0.01, (sum.Present - (sum.Product * sum.Product / sum.Past)) / sum.Count)).ToArray();
            var usual = precisions.Zip(own, (precision, sum) => precision * sum.Count).Sum() / own.Sum(sum => sum.Count);
            foreach (var (i, regime) in levels.Regimes.Index())
                regime.Gauges[gauge] = regime.Gauges[gauge]! with
                {
                    Scale = regime.Gauges[gauge]!.Scale * gains[i],
                    Weight = Math.Clamp(precisions[i] / usual, 0.05, 3)
                };
        }
    }

    private static void Gather(NormalLevels levels, Input[] gauges, TrainingLife life, Sums[,] sums)
    {
        var conditionColumns = Array.ConvertAll(levels.Conditions, input => life.Columns.GetValueOrDefault(input.Channel));
        var columns = Array.ConvertAll(gauges, input => life.Columns.GetValueOrDefault(input.Channel));
        var (conditions, recent) = (new double[conditionColumns.Length], new double[gauges.Length]);
        for (var period = 0; period < Math.Min(life.Ages.Length, MostPeriods); period++)
        {
            for (var i = 0; i < conditions.Length; i++)
                NormalLevels.Update(ref conditions[i], levels.Conditions[i], conditionColumns[i]?[period] ?? float.NaN);
            var place = levels.PlaceOf(conditions);
            var regime = levels.Regimes[place];
            for (var gauge = 0; gauge < gauges.Length; gauge++)
            {
                if (regime.Gauges[gauge] is not { } normal || columns[gauge]?[period] is not ({ } value and not float.NaN))
                    continue;
                var residual = Math.Clamp(normal.Residual(value, conditions, regime.Centre) / normal.Scale, -6, 6);
                ref var sum = ref sums[gauge, place];
                sum = new Sums(sum.Count + 1, sum.Past + (recent[gauge] * recent[gauge]),
                    sum.Product + (recent[gauge] * residual), sum.Present + (residual * residual));
                recent[gauge] += Smoothing * (residual - recent[gauge]);
            }
        }
    }

    private readonly record struct Sums(int Count, double Past, double Product, double Present);
}
