using Survival.Statistics.Nonparametric;
using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>Harrell's concordance, as by R's <c>concordance</c>.</summary>
public static class Concordance
{
    /// <summary>
    /// Of all pairs of a failure and a row that was at risk then and outlasted it, the share in which the failure had the higher risk.
    /// Equal risks count a half. The error is the infinitesimal jackknife over rows. With no such pair, all is NaN.
    /// </summary>
    /// <param name="lives">Lives or start-stop rows.</param>
    /// <param name="risks">One score for each; higher means sooner failure.</param>
    /// <exception cref="ArgumentException">The counts differ, or a risk is NaN.</exception>
    public static Estimate Of(IEnumerable<Lifetime> lives, IEnumerable<double> risks)
    {
        var rows = Lifetime.Span(lives);
        double[] scores = [.. risks];
        if (scores.Length != rows.Length || scores.Any(double.IsNaN))
            throw new ArgumentException($"Each of the {rows.Length} lives needs one risk, and none may be NaN.", nameof(risks));

        var sets = new RiskSets(rows);
        return Of(sets, Array.ConvertAll(sets.Rows, row => scores[row]));
    }

    /// <summary>
    /// Sweeps from the last failure to the first. A row's pairs as the survivor are the failures counted between its joining and its leaving.
    /// </summary>
    internal static Estimate Of(RiskSets sets, double[] riskByPosition)
    {
        var ranks = Ranks(riskByPosition);
        RankCounts atRisk = new(sets.Count), failed = new(sets.Count);
        int[] lead = new int[sets.Count], pairs = new int[sets.Count];
        var hasLeft = new bool[sets.Count];
        long totalLead = 0, totalPairs = 0;
        int position = sets.Count, late = sets.LatePositions.Length;

        void Tally(int row, int sign)
        {
            lead[row] -= sign * failed.BelowLessAbove(ranks[row]);
            pairs[row] += sign * failed.Total;
        }

        void JoinDownTo(int first)
        {
            while (position > first)
            {
                atRisk.Add(ranks[--position], 1);
                Tally(position, -1);
            }
        }

        for (var k = sets.TimeCount - 1; k >= 0; k--)
        {
            var (first, end) = (sets.Starts[k], sets.Starts[k] + sets.Events[k]);
            JoinDownTo(end);
            while (late > sets.LateStarts[k])
            {
                var row = sets.LatePositions[--late];
                atRisk.Add(ranks[row], -1);
                Tally(row, 1);
                hasLeft[row] = true;
            }

            for (var row = first; row < end; row++)
            {
                totalLead += lead[row] = atRisk.BelowLessAbove(ranks[row]);
                totalPairs += pairs[row] = atRisk.Total;
                failed.Add(ranks[row], 1);
            }

            JoinDownTo(first);
        }

        var somersD = (double)totalLead / totalPairs;
        var squares = 0.0;
        for (var row = position; row < sets.Count; row++)
        {
            if (!hasLeft[row])
                Tally(row, 1);
            var influence = lead[row] - (somersD * pairs[row]);
            squares += influence * influence;
        }

        var estimate = Estimate.Symmetric((somersD + 1) / 2, Math.Sqrt(squares) / (2.0 * totalPairs));
        return estimate with { Lower = Math.Max(0, estimate.Lower), Upper = Math.Min(1, estimate.Upper) };
    }

    private static int[] Ranks(double[] values)
    {
        var sorted = Array.ConvertAll(values, RadixSort.KeyOf);
        int[] order = [.. Enumerable.Range(0, values.Length)];
        RadixSort.Sort(sorted, order);
        var ranks = new int[values.Length];
        for (var i = 1; i < sorted.Length; i++)
            ranks[order[i]] = ranks[order[i - 1]] + (sorted[i] > sorted[i - 1] ? 1 : 0);
        return ranks;
    }

    /// <summary>A Fenwick tree of how many rows hold each rank.</summary>
    private sealed class RankCounts(int size)
    {
        private readonly int[] _tree = new int[size + 1];
        private readonly int[] _equal = new int[size];

        public int Total { get; private set; }

        public void Add(int rank, int count)
        {
            Total += count;
            _equal[rank] += count;
            for (var node = rank + 1; node < _tree.Length; node += node & -node)
                _tree[node] += count;
        }

        public int BelowLessAbove(int rank)
        {
            var below = 0;
            for (var node = rank; node > 0; node &= node - 1)
                below += _tree[node];
            return below - (Total - below - _equal[rank]);
        }
    }
}
