using Survival.Statistics.Nonparametric;
using Survival.Statistics.Numerics;

namespace Survival.Statistics.Cox;

/// <summary>
/// Grambsch and Therneau's test, as by R's <c>cox.zph</c>: the score test for adding x·g(t) to the model,
/// where g is the share failed by just before t.
/// </summary>
internal sealed class ProportionalHazardsTest
{
    private readonly double[] _score;
    private readonly double[,] _covariance;
    private readonly double _floor;

    /// <param name="likelihood">Moved to the fit.</param>
    public ProportionalHazardsTest(RiskSets sets, PartialLikelihood likelihood, Cholesky information)
    {
        var g = new double[sets.TimeCount];
        double survival = 1, mean = 0;
        for (var k = 0; k < g.Length; k++)
        {
            g[k] = 1 - survival;
            mean += g[k] * sets.Events[k] / sets.TotalEvents;
            survival *= 1 - ((double)sets.Events[k] / sets.AtRisk(k));
        }

        var linear = likelihood.Weighted(k => g[k] - mean);
        (_score, _covariance) = (linear.Score, likelihood.Weighted(k => (g[k] - mean) * (g[k] - mean)).Information);
        var terms = Enumerable.Range(0, _score.Length).ToArray();
        _floor = 1e-10 * terms.Max(j => _covariance[j, j]);

        // Take out what the fitted coefficients already explain.
        foreach (var j in terms)
        {
            var explained = information.Solve([.. terms.Select(i => linear.Information[i, j])]);
            foreach (var i in terms)
                _covariance[i, j] -= terms.Sum(l => linear.Information[i, l] * explained[l]);
        }
    }

    public ChiSquareTest Overall =>
        new Cholesky(_covariance, _floor) is { Rank: > 0 } factors ? new(factors.InverseForm(_score), factors.Rank) : ChiSquareTest.Undefined;

    public ChiSquareTest Of(int term) =>
        _covariance[term, term] > _floor ? new(_score[term] * _score[term] / _covariance[term, term], 1) : ChiSquareTest.Undefined;
}
