using MathNet.Numerics.Distributions;

namespace Survival.Refit.Forecasts;

/// <summary>A position that holds a running life.</summary>
/// <param name="Pace">Clock units a day.</param>
internal sealed record RunningPosition(Wait Wait, double Pace);

/// <summary>Plays the coming days many times over: each running life, and then its successors, until the days run out.</summary>
/// <param name="successor">The wait of a new part.</param>
/// <param name="doubt">The standard error of the model's log time scale. It is shared by all lives, so it does not average
/// out in a large fleet.</param>
/// <param name="share">Of the fleet that the positions are.</param>
internal sealed class DemandSimulation(IReadOnlyList<RunningPosition> positions, Wait successor, double doubt, double share, int days)
{
    // Runs stop early once this many waits have been drawn, which bounds the time.
    private const int FewestRuns = 200, MostRuns = 2000;
    private const long MostDraws = 2_000_000;

    // No workshop changes one part more often than this, whatever a model says.
    private const double ShortestDays = 0.25;

    private long _draws;

    public IReadOnlyList<WeekForecast> Run(DateTimeOffset from, int seed, CancellationToken cancel)
    {
        var random = new Random(seed);

        // Most draws fall beyond the last day, and this spares them the inverse.
        var reaches = positions.Select(position => position.Wait.Hazard(position.Pace * days * Math.Exp(4 * doubt))).ToArray();
        List<int[]> runs = [];
        while (runs.Count < FewestRuns || (runs.Count < MostRuns && _draws < MostDraws))
        {
            cancel.ThrowIfCancellationRequested();
            runs.Add(Play(random, reaches));
        }

        var totals = new int[runs.Count];
        return [.. Enumerable.Range(0, runs[0].Length).Select(week =>
        {
            for (var run = 0; run < runs.Count; run++)
                totals[run] += runs[run][week];
            var (alone, soFar) = (Summary(runs.Select(run => run[week])), Summary(totals));
            return new WeekForecast(week + 1, from.AddDays(7 * week), alone.Mean, alone.P10, alone.P90, soFar.Mean, soFar.P10, soFar.P90);
        })];
    }

    private int[] Play(Random random, double[] reaches)
    {
        var weeks = new int[(days + 6) / 7];
        var stretch = Math.Exp(doubt * Math.Clamp(Normal.Sample(random, 0, 1), -4, 4));
        for (var next = 0; next < positions.Count; next++)
        {
            // Where the fleet was sampled, the sample is drawn again too, so that the limits allow for it.
            var index = share < 1 && random.NextDouble() > share ? random.Next(positions.Count) : next;
            var (wait, pace) = positions[index];
            var first = Draw(wait, reaches[index]);
            for (var day = first > 0 ? first / pace : 0; day < days; day += Math.Max(ShortestDays, Draw(successor, double.PositiveInfinity) / pace))
                weeks[(int)(day / 7)]++;
        }

        return weeks;

        double Draw(Wait wait, double reach)
        {
            _draws++;
            var hazard = -Math.Log(1 - random.NextDouble());
            return hazard < reach ? Math.Min(wait.Latest, stretch * wait.Inverse(hazard)) : wait.Latest;
        }
    }

    private (double Mean, int P10, int P90) Summary(IEnumerable<int> counts)
    {
        var sorted = counts.Order().ToArray();
        return (sorted.Average() / share, At(0.1), At(0.9));

        int At(double level) => (int)Math.Round(sorted[(int)Math.Ceiling(level * sorted.Length) - 1] / share);
    }
}
