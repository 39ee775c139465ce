using System.Numerics.Tensors;
using Survival.Statistics.Fitting;
using Survival.Statistics.Nonparametric;
using Survival.Statistics.Numerics;

namespace Survival.Statistics.Cox;

/// <summary>
/// Cox's partial likelihood with Efron's ties. With w = exp(xβ), each failure has a denominator D = Σw and a mean m = Σwx/D over its risk set,
/// in which the j-th of d tied failures counts those d at 1 − j/d. Gathering by row instead of by risk set, the information is
/// Σ wΛ·xxᵀ − Σ mmᵀ, where Λ is the sum of 1/D over the row's time at risk: two plain matrix products, with or without start-stop rows.
/// </summary>
internal sealed class PartialLikelihood
{
    private readonly RiskSets _sets;
    private readonly double[][] _columns;
    private readonly double[][] _means;
    private readonly double[] _weights;
    private readonly double[] _denominators;
    private readonly double[] _expected;
    private readonly double[] _failureWeights;
    private readonly CompensatedSum[] _hazardBefore;
    private readonly int[] _firstTime;
    private double[]? _beta;
    private double _logLikelihood;
    private double _shift;

    public PartialLikelihood(RiskSets sets, IEnumerable<CoxColumn> columns)
    {
        _sets = sets;
        _columns = [.. columns.Select(column => column.Values)];
        _means = [.. _columns.Select(_ => new double[sets.TotalEvents])];
        (Risks, _weights, _expected) = (new double[sets.Count], new double[sets.Count], new double[sets.Count]);
        (_denominators, _failureWeights) = (new double[sets.TotalEvents], new double[sets.TotalEvents]);
        _hazardBefore = new CompensatedSum[sets.TimeCount + 1];
        _firstTime = new int[sets.Count];
        for (int late = 0, k = 0; late < sets.LatePositions.Length; late++)
        {
            while (k < sets.TimeCount && sets.LateStarts[k] <= late)
                k++;
            _firstTime[sets.LatePositions[late]] = k;
        }
    }

    /// <summary>xβ for each position, at the last point moved to.</summary>
    public double[] Risks { get; }

    public Surface At(double[] beta)
    {
        MoveTo(beta);
        return Weighted(_ => 1);
    }

    public void MoveTo(double[] beta)
    {
        if (beta == _beta)
            return;

        _beta = beta;
        Blocks.For(_sets.Count, (from, to) =>
        {
            var risks = Risks.AsSpan(from..to);
            risks.Clear();
            for (var j = 0; j < beta.Length; j++)
                TensorPrimitives.MultiplyAdd(_columns[j].AsSpan(from..to), beta[j], risks, risks);
        });

        // The likelihood ignores a common factor in w, which is used to keep w from overflowing.
        _shift = Math.Max(0, TensorPrimitives.Max<double>(Risks) - 300);
        Blocks.For(_sets.Count, (from, to) =>
        {
            TensorPrimitives.Subtract(Risks.AsSpan(from..to), _shift, _weights.AsSpan(from..to));
            TensorPrimitives.Exp(_weights.AsSpan(from..to), _weights.AsSpan(from..to));
        });

        SumOverRiskSets(null, _denominators);
        Blocks.Each(_columns.Length, _sets.Count, j =>
        {
            SumOverRiskSets(_columns[j], _means[j]);
            TensorPrimitives.Divide(_means[j], _denominators, _means[j]);
        });

        var sum = default(CompensatedSum);
        for (int k = 0, failure = 0; k < _sets.TimeCount; k++)
        {
            for (var tied = 0; tied < _sets.Events[k]; tied++)
                sum.Add(Risks[_sets.Starts[k] + tied] - _shift - Math.Log(_denominators[failure++]));
        }

        _logLikelihood = sum.Value;
    }

    /// <summary>
    /// The score and information, with the k-th failure time's terms multiplied by a weight. Tests of proportional hazards need weights.
    /// </summary>
    public Surface Weighted(Func<int, double> weightAt)
    {
        var hazard = default(CompensatedSum);
        var residuals = new double[_columns.Length];
        for (int k = 0, failure = 0, position = _sets.Starts[0]; k < _sets.TimeCount; k++)
        {
            var (weight, events) = (weightAt(k), _sets.Events[k]);
            double whole = 0, forgone = 0;
            for (var tied = 0; tied < events; tied++, failure++)
            {
                _failureWeights[failure] = weight;
                whole += weight / _denominators[failure];
                forgone += weight / _denominators[failure] * tied / events;
            }

            hazard.Add(whole);
            _hazardBefore[k + 1] = hazard;
            for (var end = k + 1 < _sets.TimeCount ? _sets.Starts[k + 1] : _sets.Count; position < end; position++)
            {
                var hasFailed = position < _sets.Starts[k] + events;
                _expected[position] = _weights[position] * (hazard.Since(_hazardBefore[_firstTime[position]]) - (hasFailed ? forgone : 0));
                for (var j = 0; hasFailed && j < residuals.Length; j++)
                    residuals[j] += weight * _columns[j][position];
            }
        }

        var information = new double[_columns.Length, _columns.Length];
        Gram.Add(_columns, _expected, 1, information);
        Gram.Add(_means, _failureWeights, -1, information);
        for (var j = 0; j < residuals.Length; j++)
            residuals[j] -= TensorPrimitives.Dot<double>(_means[j], _failureWeights);
        return new Surface(_logLikelihood, residuals, information);
    }

    /// <summary>The cumulative hazard at each failure time of a row whose covariates are the means.</summary>
    public double[] Baseline()
    {
        var baseline = new double[_sets.TimeCount];
        var (hazard, unit) = (0.0, Math.Exp(-_shift));
        for (int k = 0, failure = 0; k < baseline.Length; k++)
        {
            for (var tied = 0; tied < _sets.Events[k]; tied++)
                hazard += unit / _denominators[failure++];
            baseline[k] = hazard;
        }

        return baseline;
    }

    /// <summary>Σwx, or Σw without a column, for every failure.</summary>
    private void SumOverRiskSets(double[]? column, double[] sums)
    {
        var (starts, events, lateStarts, latePositions, weights) = (_sets.Starts, _sets.Events, _sets.LateStarts, _sets.LatePositions, _weights);
        var atRisk = default(CompensatedSum);
        int position = weights.Length, late = latePositions.Length, failure = sums.Length;
        for (var k = starts.Length - 1; k >= 0; k--)
        {
            var count = events[k];
            for (var survivors = starts[k] + count; position > survivors; position--)
                atRisk.Add(weights[position - 1] * (column?[position - 1] ?? 1));
            for (; late > lateStarts[k]; late--)
                atRisk.Add(-weights[latePositions[late - 1]] * (column?[latePositions[late - 1]] ?? 1));

            double surviving = atRisk.Value, failing = 0;
            for (var tied = 0; tied < count; tied++)
            {
                var term = weights[--position] * (column?[position] ?? 1);
                failing += term;
                atRisk.Add(term);
            }

            failure -= count;
            sums[failure] = surviving + failing;
            for (var tied = 1; tied < count; tied++)
                sums[failure + tied] = surviving + (failing * (count - tied) / count);
        }
    }
}
