using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// Finds regimes of the operating conditions by k-means, with as many as explain the other gauges best, and fits each gauge in each.
/// </summary>
internal static class NormalLevelLearning
{
    private const int MostPeriods = 24_000;
    private const int TrialPeriods = 1_500;
    private const int FewestInRegime = 40;

    // More regimes must cut the gauges' mean log spread by this much.
    private const double WorthwhileGain = 0.02;

    // Conditions that lie this close to their regimes' centres are set points, and each is a regime however little it explains.
    private const double SetPointScatter = 1e-3;

    private static readonly int[] RegimeCounts = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12];

    private sealed record Sample(double[] Conditions, double[] Gauges);

    /// <returns>The gauges but those that the conditions wholly explain, and their normal levels.</returns>
    public static (Input[] Gauges, NormalLevels? Levels) Learn(
        IReadOnlyList<TrainingLife> lives, Input[] conditions, Input[] gauges, IReadOnlyDictionary<Channel, ChannelValues> values)
    {
        var judged = Array.ConvertAll(gauges, gauge => !conditions.Any(condition => condition.Channel == gauge.Channel));
        if (conditions.Length == 0 || !judged.Contains(true))
            return (gauges, null);
        var samples = Samples(lives, conditions, gauges, values);
        if (samples.Count < FewestInRegime)
            return (gauges, null);

        var trial = samples.Where((_, i) => i % (1 + (samples.Count / TrialPeriods)) == 0).ToList();
        var (best, least) = (Array.Empty<double[]>(), double.MaxValue);
        foreach (var count in RegimeCounts.Where(count => count * FewestInRegime <= trial.Count))
        {
            var centres = Centres(trial, count);
            if (trial.Average(sample => DistanceToNearest(centres, sample)) < SetPointScatter)
            {
                best = centres;
                break;
            }

            var spread = Fit(trial, centres, gauges, judged).MeanLogSpread
                + (count * (conditions.Length + 1) * Math.Log(trial.Count) / (2 * trial.Count));
            if (spread < least - WorthwhileGain)
                (best, least) = (centres, spread);
        }

        var (regimes, varies, _) = Fit(samples, best, gauges, judged);
        int[] kept = [.. Enumerable.Range(0, gauges.Length).Where(gauge => !judged[gauge] || varies[gauge])];
        var levels = new NormalLevels(conditions,
            [.. regimes.Select(regime => regime with { Gauges = [.. kept.Select(gauge => regime.Gauges[gauge])] })]);
        gauges = Array.ConvertAll(kept, gauge => gauges[gauge]);
        RegimeGains.Equalise(levels, gauges, lives);
        return (gauges, levels);
    }

    private static List<Sample> Samples(IReadOnlyList<TrainingLife> lives, Input[] conditions, Input[] gauges,
        IReadOnlyDictionary<Channel, ChannelValues> values)
    {
        // A few wild readings must not tilt a least-squares line.
        var limits = Array.ConvertAll(gauges, gauge => (Low: values[gauge.Channel].Quantile(0.001), High: values[gauge.Channel].Quantile(0.999)));
        var (stride, seen) = (1 + (lives.Sum(life => (long)life.Ages.Length) / MostPeriods), 0L);
        List<Sample> samples = [];
        foreach (var life in lives)
        {
            var conditionColumns = Array.ConvertAll(conditions, input => life.Columns.GetValueOrDefault(input.Channel));
            var gaugeColumns = Array.ConvertAll(gauges, input => life.Columns.GetValueOrDefault(input.Channel));
            var current = new double[conditions.Length];
            for (var period = 0; period < life.Ages.Length; period++)
            {
                for (var i = 0; i < current.Length; i++)
                    NormalLevels.Update(ref current[i], conditions[i], conditionColumns[i]?[period] ?? float.NaN);
                if (seen++ % stride != 0)
                    continue;
                var levels = new double[gauges.Length];
                for (var i = 0; i < levels.Length; i++)
                    levels[i] = Math.Clamp(gaugeColumns[i]?[period] ?? double.NaN, limits[i].Low, limits[i].High);
                samples.Add(new Sample([.. current], levels));
            }
        }

        return samples;
    }

    /// <summary>Lloyd's algorithm from the points farthest apart, which needs no chance and finds separate set points at once.</summary>
    private static double[][] Centres(List<Sample> samples, int count)
    {
        var centres = new[] { samples[0].Conditions };
        while (centres.Length < count)
            centres = [.. centres, samples.MaxBy(sample => DistanceToNearest(centres, sample))!.Conditions];
        for (var round = 0; round < 5; round++)
        {
            var members = Members(samples, centres);
            var fewest = round < 4 ? 1 : Math.Min(FewestInRegime, members.Max(group => group.Count));
            centres = [.. members.Where(group => group.Count >= fewest)
                .Select(group => group[0].Conditions.Select((_, i) => group.Average(sample => sample.Conditions[i])).ToArray())];
        }

        return centres;
    }

    private static double DistanceToNearest(double[][] centres, Sample sample) =>
        NormalLevels.SquaredDistance(sample.Conditions, centres[NormalLevels.Nearest(centres, sample.Conditions)]);

    private static List<Sample>[] Members(List<Sample> samples, double[][] centres)
    {
        var members = Array.ConvertAll(centres, _ => new List<Sample>());
        foreach (var sample in samples)
            members[NormalLevels.Nearest(centres, sample.Conditions)].Add(sample);
        return members;
    }

    private static (Regime[] Regimes, bool[] Varies, double MeanLogSpread) Fit(List<Sample> samples,
        double[][] centres, Input[] gauges, bool[] judged)
    {
        var regimes = Array.ConvertAll(centres, centre => new Regime(centre, new NormalLevel?[gauges.Length]));
        var (varies, logSpreads, members) = (new bool[gauges.Length], 0.0, Members(samples, centres));
        for (var gauge = 0; gauge < gauges.Length; gauge++)
        {
            if (!judged[gauge])
                continue;
            var variance = 0.0;
            for (var regime = 0; regime < regimes.Length; regime++)
            {
                var line = Line(members[regime], centres[regime], gauge, gauges[gauge]);
                var isExplained = line.Scale <= 1e-5 * gauges[gauge].Scale;
                regimes[regime].Gauges[gauge] = isExplained ? line with { Scale = gauges[gauge].Scale } : line;
                varies[gauge] |= !isExplained;
                variance += members[regime].Count * line.Scale * line.Scale / samples.Count;
            }

            logSpreads += Math.Log(Math.Max(Math.Sqrt(variance), 1e-2 * gauges[gauge].Scale));
        }

        return (regimes, varies, logSpreads / judged.Count(isJudged => isJudged));
    }

    private static NormalLevel Line(List<Sample> members, double[] centre, int gauge, Input input)
    {
        var known = members.FindAll(sample => !double.IsNaN(sample.Gauges[gauge]));
        if (known.Count < 2 * (centre.Length + 2))
            return new NormalLevel(input.Centre, [], input.Scale);

        // Sums of products are gathered here in plain loops, which for so few conditions is the quickest way.
        var size = centre.Length + 1;
        var (x, products, equations) = (new double[size], new double[size * size], new NormalEquations(size));
        x[^1] = 1;
        foreach (var sample in known)
        {
            for (var i = 0; i < centre.Length; i++)
                x[i] = sample.Conditions[i] - centre[i];
            for (var i = 0; i < size; i++)
            {
                equations.Right[i] += x[i] * (sample.Gauges[gauge] - input.Centre);
                for (var j = 0; j <= i; j++)
                    products[(i * size) + j] += x[i] * x[j];
            }
        }

        equations.AddLowerTriangle(products);

        // A condition that hardly moves within the regime gets no slope to be carried far by.
        for (var i = 0; i < centre.Length; i++)
            equations.AddRidge(i, 1e-3);
        var solution = equations.Solve();
        var line = new NormalLevel(input.Centre + solution[^1], solution[..^1], 1);
        return line with
        {
            Scale = Math.Sqrt(known.Sum(sample =>
            line.Residual(sample.Gauges[gauge], sample.Conditions, centre) is var miss ? miss * miss : 0) / (known.Count - size))
        };
    }
}
