using Survival.Models.Training;

namespace Survival.Refit.Lives;

/// <summary>
/// Bounds the memory and time of a refit. Each life draws a lot, and while there are too many periods, the lives with the highest lots give
/// theirs up and the rest are weighted. Failed lives are sampled apart from the others, so that rare failures are all kept.
/// </summary>
internal sealed class LifeSample(long mostPeriods, int seed)
{
    // So few lives are kept whole however long they are: it is lives, not periods, that a model learns from.
    private const int FewestLives = 200;

    // A life counts as this many periods more than it has, which bounds the number of lives too.
    private const int LifeOverhead = 40;

    // A period with more channels than this counts as several.
    private const int UsualChannels = 64;

    private readonly Random _random = new(seed);
    private readonly List<TrainingLife> _lives = [];
    private readonly Stratum[] _strata = [new(), new(), new(), new()];

    public void Add(TrainingLife life)
    {
        var (stratum, lot) = (_strata[(life.Failed ? 1 : 0) + (life.Life.IsMonitored ? 2 : 0)], _random.NextDouble());
        _lives.Add(life);
        stratum.Count++;
        stratum.Size += SizeOf(life);
        stratum.Kept.Enqueue(_lives.Count - 1, -lot);
        while ((stratum.Kept.Count > FewestLives && stratum.Size > mostPeriods / 2)
            || (stratum.Kept.TryPeek(out _, out var highest) && -highest > stratum.Bar))
        {
            stratum.Kept.TryDequeue(out var index, out var dropped);
            (stratum.Size, stratum.Bar) = (stratum.Size - SizeOf(_lives[index]), Math.Min(stratum.Bar, -dropped));
            _lives[index] = new TrainingLife(_lives[index].Life) { Weight = 0 };
        }
    }

    public List<TrainingLife> Finish()
    {
        foreach (var stratum in _strata)
        {
            foreach (var (index, _) in stratum.Kept.UnorderedItems)
                _lives[index].Weight = (double)stratum.Count / stratum.Kept.Count;
        }

        return _lives;
    }

    private static long SizeOf(TrainingLife life) => LifeOverhead + ((long)life.Ages.Length * (1 + (life.Columns.Count / UsualChannels)));

    private sealed class Stratum
    {
        /// <summary>The highest lot first.</summary>
        public PriorityQueue<int, double> Kept { get; } = new();

        /// <summary>The lowest lot given up so far. No higher one is kept, so that every life has the same chance.</summary>
        public double Bar { get; set; } = 1;

        public int Count { get; set; }

        public long Size { get; set; }
    }
}
