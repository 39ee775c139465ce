using Survival.Statistics.Nonparametric;
using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>The log-rank test, as by R's <c>survdiff</c>, and with late entry too.</summary>
public static class LogRank
{
    /// <summary>
    /// Tests whether groups of lives share one survival curve. A group that is never at risk beside another adds no degree of freedom.
    /// </summary>
    public static ChiSquareTest Test(params IEnumerable<IEnumerable<Lifetime>> groups)
    {
        List<Lifetime> lives = [];
        List<int> groupOf = [];
        var count = 0;
        foreach (var group in groups)
        {
            lives.AddRange(group);
            groupOf.AddRange(Enumerable.Repeat(count++, lives.Count - groupOf.Count));
        }

        var sets = new RiskSets(Lifetime.Span(lives));
        var tally = new Tally(count);
        int position = sets.Count, late = sets.LatePositions.Length;
        for (var k = sets.TimeCount - 1; k >= 0; k--)
        {
            while (position > sets.Starts[k])
                tally.Change(groupOf[sets.Rows[--position]], 1);
            while (late > sets.LateStarts[k])
                tally.Change(groupOf[sets.Rows[sets.LatePositions[--late]]], -1);
            for (var i = 0; i < sets.Events[k]; i++)
                tally.Excess[groupOf[sets.Rows[position + i]]]++;
            tally.Expect(sets.Events[k], sets.AtRisk(k));
        }

        var covariance = new Cholesky(tally.Covariance(), floor: 1e-11 * sets.TotalEvents);
        return covariance.Rank == 0 ? ChiSquareTest.Undefined : new ChiSquareTest(covariance.InverseForm(tally.Excess), covariance.Rank);
    }

    /// <summary>
    /// Two groups have covariance −Σ c·n₁·n₂ over the failure times, with c = d(n − d)/(n²(n − 1)). A group's row is settled only when its
    /// own number at risk changes, so each life costs one pass over the groups rather than over their pairs.
    /// </summary>
    private sealed class Tally(int groups)
    {
        private readonly int[] _atRisk = new int[groups];
        private readonly double[] _weighted = new double[groups];
        private readonly double[,] _settledAt = new double[groups, groups];
        private readonly double[,] _products = new double[groups, groups];

        /// <summary>Failures observed less those expected.</summary>
        public double[] Excess { get; } = new double[groups];

        public void Change(int group, int by)
        {
            for (var other = 0; other < group; other++)
            {
                _products[group, other] += _atRisk[group] * (_weighted[other] - _settledAt[group, other]);
                _settledAt[group, other] = _weighted[other];
            }

            _atRisk[group] += by;
        }

        public void Expect(double events, double atRisk)
        {
            var weight = atRisk > 1 ? events * (atRisk - events) / (atRisk * atRisk * (atRisk - 1)) : 0;
            for (var group = 0; group < groups; group++)
            {
                Excess[group] -= events / atRisk * _atRisk[group];
                _weighted[group] += weight * _atRisk[group];
            }
        }

        public double[,] Covariance()
        {
            var covariance = new double[groups, groups];
            for (var group = 0; group < groups; group++)
            {
                Change(group, 0);
                for (var other = 0; other < group; other++)
                {
                    covariance[group, other] = covariance[other, group] = -_products[group, other];
                    covariance[group, group] += _products[group, other];
                    covariance[other, other] += _products[group, other];
                }
            }

            return covariance;
        }
    }
}
