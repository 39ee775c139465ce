using Survival.Models.Features;

namespace Survival.Models.Training;

/// <summary>A life at one age, and what became of it.</summary>
/// <param name="Life">Its place among the lives that were read.</param>
/// <param name="Period">The last period folded.</param>
/// <param name="Remaining">Clock units to the life's end; above 0.</param>
/// <param name="Failed">Whether that end is a failure.</param>
/// <param name="Exposure">Clock units until the next period closes or the life ends.</param>
/// <param name="Weight">How many rows it stands for.</param>
internal readonly record struct Row(int Life, int Period, double Age, double Remaining, bool Failed, double Exposure, double Weight)
{
    /// <summary>Whether the failure comes while this row's rate is in force.</summary>
    public bool FailsNext => Failed && Exposure >= Remaining;
}

/// <summary>Rows in the order of their lives and ages, with their features in one array, row after row. Every feature is finite.</summary>
internal sealed class FeatureRows
{
    private FeatureRows(Row[] rows, int width) => (Rows, Width, Values) = (rows, width, new float[(long)rows.Length * width]);

    public Row[] Rows { get; }

    public int Width { get; }

    public float[] Values { get; }

    public int Count => Rows.Length;

    public Span<float> this[int row] => Values.AsSpan(row * Width, Width);

    /// <summary>
    /// Homogeneous resampling: every life is read at the same ages, so that assets that report often do not outvote the rest. A life has
    /// a row at each age that lies between its first period's close and its end.
    /// </summary>
    /// <param name="ages">Ascending.</param>
    public static FeatureRows AtAges(FeatureMap map, IReadOnlyList<TrainingLife> lives, IReadOnlyList<double> ages) =>
        Read(map, lives, RowsAtAges(lives, ages));

    public static Row[] RowsAtAges(IReadOnlyList<TrainingLife> lives, IReadOnlyList<double> ages)
    {
        List<Row> rows = [];
        for (var index = 0; index < lives.Count; index++)
        {
            var life = lives[index];
            foreach (var age in ages)
            {
                if (age >= life.EndAge || life.PeriodBefore(Math.BitIncrement(age)) is not (>= 0 and var period))
                    continue;
                var until = period + 1 < life.Ages.Length ? life.Ages[period + 1] : life.EndAge;
                rows.Add(new Row(index, period, age, life.FinalAge - age, life.FinallyFailed, until - age, life.Weight));
            }
        }

        return [.. rows];
    }

    /// <summary>
    /// A row for each period that was in force for some time. Where that is more than <paramref name="most"/>, they are sampled and
    /// weighted, and those shortly before a failure are the likeliest to be kept.
    /// </summary>
    public static FeatureRows AtPeriods(FeatureMap map, IReadOnlyList<TrainingLife> lives, int most, int seed) =>
        Read(map, lives, RowsAtPeriods(lives, most, seed));

    public static Row[] RowsAtPeriods(IReadOnlyList<TrainingLife> lives, int most, int seed)
    {
        var density = Density(lives, most);
        var random = new Random(seed);
        List<Row> rows = [];
        for (var index = 0; index < lives.Count; index++)
        {
            // Systematic sampling spreads the rows evenly through the life.
            var (life, credit) = (lives[index], random.NextDouble());
            for (var period = 0; period < life.Ages.Length; period++)
            {
                var (exposure, chance) = (life.ExposureAfter(period), Chance(life, period, density));
                if (exposure <= 0 || (credit += chance) < 1)
                    continue;
                credit--;
                rows.Add(new Row(index, period, life.Ages[period], life.FinalAge - life.Ages[period],
                    life.FinallyFailed, exposure, life.Weight / chance));
            }
        }

        return [.. rows];
    }

    private static double Chance(TrainingLife life, int period, double density)
    {
        var periodsLeft = life.Ages.Length - 1 - period;
        return life.Failed && life.Ages[period] == life.Ages[^1] ? 1
            : Math.Min(1, density * (life.FinallyFailed ? 1 + (100.0 / (periodsLeft + 8)) : 1));
    }

    /// <summary>The chance for a period far from any failure at which about the wanted number are kept.</summary>
    private static double Density(IReadOnlyList<TrainingLife> lives, int most)
    {
        var density = most / Math.Max(1, lives.Sum(life => (double)life.Ages.Length));
        for (var round = 0; round < 3 && density < 1; round++)
        {
            var expected = 0.0;
            foreach (var life in lives)
            {
                for (var period = 0; period < life.Ages.Length; period++)
                    expected += Chance(life, period, density);
            }

            density *= most / expected;
        }

        return density;
    }

    private static FeatureRows Read(FeatureMap map, IReadOnlyList<TrainingLife> lives, Row[] rows)
    {
        var table = new FeatureRows(rows, map.Width);
        LifeWalk? walk = null;
        for (var i = 0; i < rows.Length; i++)
        {
            if (i == 0 || rows[i].Life != rows[i - 1].Life)
                walk = new LifeWalk(map, lives[rows[i].Life]);
            walk!.Read(rows[i].Period, rows[i].Age, table[i]);
        }

        return table;
    }
}
