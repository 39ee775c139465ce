namespace Survival.Statistics.Nonparametric;

/// <summary>Chooses among hazards that are level within bins of age and rise and fall across them in a given number of stretches.</summary>
internal static class StepHazard
{
    /// <summary>Where the bins end, as shares of the failures. They are finer at the ends, where early failures and wear-out show.</summary>
    private static readonly double[] BinEnds = [0.025, 0.06, 0.11, 0.18, 0.26, 0.34, 0.42, 0.5, 0.58, 0.66, 0.74, 0.82, 0.89, 0.94, 0.975];

    /// <summary>
    /// What one, two, three and four stretches must gain over a constant hazard, in twice the log-likelihood. Set by simulation, so that
    /// a constant hazard is given a trend, or a monotone one a turn, about one time in twenty or less.
    /// </summary>
    private static readonly double[] Penalties = [11.5, 18.5, 28, 36];

    /// <summary>Past this many failures the penalties grow in step, since even the rounding of ages would then pass for a turn.</summary>
    private const double AmpleFailures = 5000;
    private const int FewestInBin = 3;

    public static HazardShape Shape(RiskSets sets)
    {
        var bins = Bins(sets);
        if (bins.Count < 2)
            return HazardShape.Unknown;

        var level = new Bin(bins.Sum(bin => bin.Events), bins.Sum(bin => bin.Exposure)).LogLikelihood;
        var (shape, merit) = (HazardShape.Constant, 0.0);
        foreach (var risesFirst in (bool[])[true, false])
        {
            // best[j] is the highest likelihood of the first j bins in the stretches so far.
            double[] best = [0, .. bins.Select(_ => double.NegativeInfinity)];
            for (var stretch = 0; stretch < Penalties.Length; stretch++)
            {
                best = Extended(best, bins, rises: risesFirst == (stretch % 2 == 0));
                var gain = (2 * (best[^1] - level)) - (Penalties[stretch] * Math.Max(1, sets.TotalEvents / AmpleFailures));
                if (gain > merit)
                    (shape, merit) = (Name(stretch, risesFirst), gain);
            }
        }

        return shape;
    }

    private static HazardShape Name(int turns, bool risesFirst) => turns switch
    {
        0 => risesFirst ? HazardShape.Increasing : HazardShape.Decreasing,
        1 => risesFirst ? HazardShape.Hump : HazardShape.Bathtub,
        _ => HazardShape.Oscillating,
    };

    /// <summary>Adds one monotone stretch from every possible start, fitting it by pooling adjacent violators.</summary>
    private static double[] Extended(double[] best, List<Bin> bins, bool rises)
    {
        double[] extended = [.. best];
        var pools = new Stack<Bin>();
        for (var start = 0; start < bins.Count; start++)
        {
            pools.Clear();
            for (var end = start; end < bins.Count; end++)
            {
                var pool = bins[end];
                while (pools.TryPeek(out var before) && (before.Rate > pool.Rate) == rises)
                    pool = pools.Pop().With(pool);
                pools.Push(pool);
                extended[end + 1] = Math.Max(extended[end + 1], best[start] + pools.Sum(each => each.LogLikelihood));
            }
        }

        return extended;
    }

    private static List<Bin> Bins(RiskSets sets)
    {
        List<Bin> bins = [];
        var (events, taken, exposed, next) = (0, 0, 0.0, 0);
        for (var k = 0; k < sets.TimeCount; k++)
        {
            events += sets.Events[k];
            var isLast = k == sets.TimeCount - 1;
            var isFull = next < BinEnds.Length && events >= BinEnds[next] * sets.TotalEvents
                && Math.Min(events - taken, sets.TotalEvents - events) >= FewestInBin && sets.Time(k) > 0;
            if (!isLast && !isFull)
                continue;

            var exposure = ExposureUpTo(sets, isLast ? sets.Exits[^1] : sets.Time(k));
            if (exposure > exposed)
                bins.Add(new Bin(events - taken, exposure - exposed));
            (taken, exposed) = (events, exposure);
            while (next < BinEnds.Length && events >= BinEnds[next] * sets.TotalEvents)
                next++;
        }

        return bins;
    }

    /// <summary>In units of the longest age.</summary>
    private static double ExposureUpTo(RiskSets sets, double age)
    {
        var (exposure, unit) = (0.0, sets.Exits[^1]);
        foreach (var exit in sets.Exits)
            exposure += Math.Min(exit, age) / unit;
        foreach (var entry in sets.LateEntries)
            exposure -= Math.Min(entry, age) / unit;
        return exposure;
    }

    private readonly record struct Bin(double Events, double Exposure)
    {
        public double Rate => Events / Exposure;

        /// <summary>Poisson, less the terms that every fit shares.</summary>
        public double LogLikelihood => Events * Math.Log(Rate);

        public Bin With(Bin other) => new(Events + other.Events, Exposure + other.Exposure);
    }
}
