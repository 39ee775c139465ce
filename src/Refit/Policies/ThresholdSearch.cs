using Survival.Models;
using Survival.Models.Regression;
using Survival.Models.Training;
using Survival.Refit.Costs;

namespace Survival.Refit.Policies;

/// <summary>Finds the pair of thresholds, on H and on the hazard rate, that costs least on some lives' paths.</summary>
internal sealed class ThresholdSearch
{
    private const double Never = double.PositiveInfinity;

    // A trigger must save this share of the cost to earn its place in the policy.
    private const double Worthwhile = 0.005;

    private readonly CostEstimator _estimator;
    private readonly double[] _weights;
    private readonly Axis _wear;
    private readonly Axis _risk;
    private readonly Outcome[] _outcomes;

    /// <param name="paths">One for each of the estimator's lives.</param>
    /// <param name="weights">The lives that have a say.</param>
    public ThresholdSearch(CostEstimator estimator, IReadOnlyList<LifePath> paths, double[] weights)
    {
        (_estimator, _weights, _outcomes) = (estimator, weights, new Outcome[paths.Count]);
        var pathOf = paths.Any(path => path.Life.Sequel is not null) ? paths.ToDictionary(path => path.Life) : [];
        _wear = new Axis(estimator, [.. paths.Select(path => TriggerPath.OfWear(path, DonorOf(path)))], weights);
        _risk = new Axis(estimator, [.. paths.Select(path => TriggerPath.OfRisk(path, DonorOf(path)))], weights);

        var (wears, risks) = (_wear.Grid(12), _risk.Grid(20));
        var both = wears.SelectMany(wear => risks.Select(risk => Price(wear, risk))).DefaultIfEmpty(Price(Never, Never))
            .MinBy(priced => priced.CostRate);
        var (wearAlone, riskAlone) = (AlongWear(Price(Never, Never)), AlongRisk(Price(Never, Never)));
        var one = wearAlone.CostRate < riskAlone.CostRate ? wearAlone : riskAlone;
        both = new[] { AlongWear(AlongRisk(both)), AlongRisk(AlongWear(riskAlone)) }.MinBy(priced => priced.CostRate);

        var best = Price(Never, Never);
        foreach (var richer in (ReadOnlySpan<Priced>)[one, both])
            best = richer.CostRate < (1 - Worthwhile) * best.CostRate ? richer : best;
        (Policy, CostRate) = (new Policy(Threshold(best.Wear), Threshold(best.Risk)), best.CostRate);


        LifePath? DonorOf(LifePath path) => path.Life.Sequel?.Donor is { } donor ? pathOf.GetValueOrDefault(donor) : null;
    }

    public Policy Policy { get; }

    /// <summary>That of the policy, smoothed, on the lives that chose it.</summary>
    public double CostRate { get; }

    /// <summary>The close at which a policy would have alerted; infinite for never.</summary>
    public double DueAge(int life, Policy policy) =>
        Math.Min(_wear.Paths[life].DueAge(LogOf(policy.WearThreshold)), _risk.Paths[life].DueAge(LogOf(policy.RiskThreshold)));

    public Outcome OutcomeOf(int life, Policy policy) =>
        _estimator.OutcomeOf(life, Math.Min(_estimator.Limit, DueAge(life, policy) + _estimator.Component.LeadTime));

    public CostCurve[] Curves() =>
    [
        new("wear", Policy.WearThreshold,
            [.. _wear.Grid(40).Select(wear => new CostPoint(Math.Exp(wear), Price(wear, LogOf(Policy.RiskThreshold)).CostRate))]),
        new("risk", Policy.RiskThreshold,
            [.. _risk.Grid(40).Select(risk => new CostPoint(Math.Exp(risk), Price(LogOf(Policy.WearThreshold), risk).CostRate))]),
    ];

    private static double LogOf(double? threshold) => threshold is { } value ? Math.Log(value) : Never;

    private static double? Threshold(double log) => log < Never ? Math.Exp(log) : null;

    private Priced AlongWear(Priced from) => _wear.Grid(40).Select(wear => Price(wear, from.Risk)).Prepend(from).MinBy(priced => priced.CostRate);

    private Priced AlongRisk(Priced from) => _risk.Grid(40).Select(risk => Price(from.Wear, risk)).Prepend(from).MinBy(priced => priced.CostRate);

    private Priced Price(double wear, double risk)
    {
        var (byWear, byRisk) = (_wear.Outcomes(wear), _risk.Outcomes(risk));
        for (var life = 0; life < _outcomes.Length; life++)
        {
            var (a, b) = (byWear[life], byRisk[life]);
            var first = a.Age < b.Age || (a.Age == b.Age && a.Kind == OutcomeKind.Ended) ? a : b;

            // The two figures move together, so two near catches are no surer than the better one.
            _outcomes[life] = first with { Failure = Math.Min(a.Failure, b.Failure) };
        }

        var replay = new Replay(_outcomes, wear == Never && risk == Never, _estimator.Limit);
        return new Priced(wear, risk, _estimator.Estimate(replay, _weights).CostRate);
    }

    private readonly record struct Priced(double Wear, double Risk, double CostRate);

    /// <summary>One of the two triggers: its candidate thresholds as logarithms, and each life's smoothed outcome under each.</summary>
    private sealed class Axis
    {
        private readonly CostEstimator _estimator;
        private readonly double[] _weights;
        private readonly double[] _inTime;
        private readonly double[] _ascending;
        private readonly Smoothing _smoothing;
        private readonly Dictionary<double, Outcome[]> _outcomes = [];

        public Axis(CostEstimator estimator, TriggerPath[] paths, double[] weights)
        {
            (_estimator, Paths, _weights) = (estimator, paths, weights);
            _inTime = [.. paths.Select((path, life) => path.HighestBefore(estimator.Lives[life].FinalAge - estimator.Component.LeadTime))];
            _ascending = Sorted.Of(_inTime.Where((level, life) => weights[life] > 0 && estimator.Lives[life].FinallyFailed
                && double.IsFinite(level)));
            _smoothing = Smoothing.Of(_ascending);
        }

        public TriggerPath[] Paths { get; }

        /// <summary>
        /// Spread as the failures' values are, and on below the lowest of them, where the best threshold lies when failures are dear.
        /// </summary>
        public double[] Grid(int count)
        {
            if (_ascending.Length == 0)
                return [];
            var (lowest, tenth) = (_ascending[0], Sorted.Quantile(_ascending, 0.1));
            var from = Math.Max(lowest, tenth - (12 * _smoothing.Bandwidth)) - (8 * _smoothing.Bandwidth);
            var below = Enumerable.Range(0, count / 2).Select(i => double.Lerp(from, tenth, 2.0 * i / count));
            return [.. below.Concat(Sorted.Knots(_ascending, count / 2, 0.1, 0.98))
                .Prepend(Math.Min(from, lowest - (3 * _smoothing.Bandwidth))).Distinct()];
        }

        public Outcome[] Outcomes(double logThreshold)
        {
            if (_outcomes.TryGetValue(logThreshold, out var outcomes))
                return outcomes;
            outcomes = _outcomes[logThreshold] = new Outcome[Paths.Length];
            var (limit, lead) = (_estimator.Limit, _estimator.Component.LeadTime);
            for (var life = 0; life < outcomes.Length; life++)
            {
                if (_weights[life] == 0)
                    continue;
                outcomes[life] = _estimator.OutcomeOf(life, Math.Min(limit, Paths[life].DueAge(logThreshold) + lead));
                if (_estimator.Lives[life] is { FinallyFailed: true } own && own.FinalAge <= limit)
                    outcomes[life] = outcomes[life] with { Failure = _smoothing.Missed(logThreshold, _inTime[life]) };
            }

            return outcomes;
        }
    }
}
