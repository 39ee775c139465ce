using Survival.Models.Training;

namespace Survival.Models.SupportVectors;

/// <summary>
/// The rows that every candidate of a search is fitted to and judged on, split into folds by asset. Both kinds are bounded, so a search
/// takes about the same time on any fleet.
/// </summary>
internal sealed class SearchRows
{
    private const int InnerFolds = 3;

    // The share of the landmarks that is spent on the last stretch before failures.
    private const double NearShare = 0.4;

    private readonly int[] _foldOf;
    private readonly float[][] _landmarkFeatures;

    public SearchRows(TrainingSet set, FitOptions options)
    {
        (Set, Options, _foldOf) = (set, options, Folds.ByAsset(set.Lives, InnerFolds, options.Seed));
        Periods = FeatureRows.AtPeriods(set.Map, set.Lives, options.IsNamed ? 20_000 : 12_000, options.Seed);
        Landmarks = Resample(set, options.IsNamed ? 3000 : 2000, new Random(options.Seed));
        _landmarkFeatures = new float[Landmarks.Length][];
        LifeWalk? walk = null;
        foreach (var (i, row) in Landmarks.Index())
        {
            walk = i > 0 && row.Life == Landmarks[i - 1].Life ? walk! : new LifeWalk(set.Map, set.Lives[row.Life]);
            walk.Read(row.Period, row.Age, _landmarkFeatures[i] = new float[set.Map.Width]);
        }
    }

    public TrainingSet Set { get; }

    public FitOptions Options { get; }

    /// <summary>What the machines are fitted to.</summary>
    public Row[] Landmarks { get; }

    /// <summary>What a candidate is judged on.</summary>
    public FeatureRows Periods { get; }

    public ReadOnlySpan<float> LandmarkFeatures(int row) => _landmarkFeatures[row];

    public int FoldOf(in Row row) => _foldOf[row.Life];

    /// <summary>One machine for each fold, fitted without that fold's assets.</summary>
    /// <param name="fit">Takes each landmark's cost, which is 0 for those left out.</param>
    public KernelMachine[] FitFolds(Func<double[], KernelMachine> fit, double cost) => [.. Enumerable.Range(0, _foldOf.Max() + 1).Select(fold =>
    {
        Options.Cancel.ThrowIfCancellationRequested();
        return fit([.. Landmarks.Select(row => FoldOf(row) == fold ? 0 : cost)]);
    })];

    /// <summary>The cost rate of the best policy on these log rates. Where periods were sampled, a rate stays in force until the next.</summary>
    /// <param name="logRates">One for each of <see cref="Periods"/>.</param>
    public double CostRateOf(double[] logRates)
    {
        var (rows, next, paths) = (Periods.Rows, 0, new LifePath[Set.Lives.Count]);
        for (var index = 0; index < paths.Length; index++)
        {
            var (life, rates) = (Set.Lives[index], new float[Set.Lives[index].Ages.Length]);
            var rate = next < rows.Length && rows[next].Life == index ? logRates[next] : Math.Log(Set.Population.HazardRate(life.Ages[0]));
            for (var period = 0; period < rates.Length; period++)
            {
                if (next < rows.Length && rows[next].Life == index && rows[next].Period == period)
                    rate = logRates[next++];
                rates[period] = (float)Math.Clamp(rate, -200, 50);
            }

            paths[index] = new LifePath(life, rates, Set.Population);
        }

        return Options.CostRateOf(paths);
    }

    /// <summary>
    /// Homogeneous resampling: a life's chance of giving a row at an age depends on how near its failure is, and never on how often its
    /// asset reports. Each life is read at even steps of a clock that runs faster just before a failure; a row's weight undoes that.
    /// </summary>
    private static Row[] Resample(TrainingSet set, int count, Random random)
    {
        var near = 2 * set.Near.Horizon;
        var exposure = set.Lives.Sum(life => life.EndAge - life.Ages[0]);
        var nearExposure = set.Lives.Sum(life => life.Failed ? Math.Min(near, life.EndAge - life.Ages[0]) : 0);
        var boost = Math.Max(1, NearShare / (1 - NearShare) * (exposure - nearExposure) / nearExposure);
        var step = (exposure + ((boost - 1) * nearExposure)) / count;
        List<Row> rows = [];
        foreach (var (index, life) in set.Lives.Index())
        {
            var turn = life.Failed ? Math.Max(life.Ages[0], life.EndAge - near) : life.EndAge;
            for (var clock = life.Ages[0] + (step * random.NextDouble()); ; clock += step)
            {
                var age = clock < turn ? clock : turn + ((clock - turn) / boost);
                if (age >= life.EndAge)
                    break;
                var weight = life.Weight * (clock < turn ? 1 : 1 / boost);
                rows.Add(new Row(index, life.PeriodBefore(Math.BitIncrement(age)), age, life.EndAge - age, life.Failed, Exposure: 0, weight));
            }
        }

        return [.. rows];
    }
}
