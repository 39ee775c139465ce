using System.Runtime.CompilerServices;
using Survival.Contracts;
using Survival.Models.Age;
using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Refit.Costs;

/// <summary>
/// Estimates a policy's failure share and mean runtime by Aalen-Johansen over age, under censoring and late entry. Ages are binned where lives
/// enter or are censored. Between two such ages the product-limit telescopes, so this is exact unless there are more of them than bins.
/// </summary>
internal sealed class CostEstimator
{
    /// <summary>Where fewer lives than this are at risk, there is no evidence.</summary>
    public const int FewestLives = 10;

    private const int MostBins = 256;

    private readonly double[] _edges;
    private readonly (int Bin, double Share)[] _entries;
    private readonly (int Bin, double Share)[] _exits;
    private readonly Tail _tail;

    public CostEstimator(IReadOnlyList<TrainingLife> lives, ComponentSettings component, AgeCurve population)
    {
        (Lives, Component, Weights) = (lives, component, [.. lives.Select(life => life.Weight)]);
        var ends = Sorted.Of(lives.Select(life => life.FinalAge));
        var reached = ends[^Math.Min(FewestLives, (ends.Length + 2) / 3)];

        // Where all of the longest lives were seen to fail, there is no tail to close.
        Horizon = lives.Any(life => !life.FinallyFailed && life.FinalAge >= reached) ? reached : ends[^1];
        var changes = Sorted.Of(lives.Select(life => life.EntryAge).Concat(lives.Where(life => !life.FinallyFailed).Select(life => life.FinalAge))
            .Where(age => age > 0 && age < Horizon).Distinct());
        _edges = [.. changes.Length < MostBins ? changes : Sorted.Knots(changes, MostBins - 1), Horizon];
        _entries = [.. lives.Select(life => BinOf(Math.BitIncrement(life.EntryAge)) is var bin ? (bin, 1 - ShareOf(bin, life.EntryAge)) : default)];
        _exits = [.. lives.Select(life => BinOf(life.FinalAge) is var bin ? (bin, ShareOf(bin, life.FinalAge)) : default)];

        var untouched = new Replay([.. lives.Select((_, life) => OutcomeOf(life, double.PositiveInfinity))], true, double.PositiveInfinity);
        var seen = Follow(untouched.Outcomes, Weights);
        _tail = new Tail(population, Horizon, seen.Failed / seen.Runtime);
        RunToFailure = Estimate(untouched);
    }

    public IReadOnlyList<TrainingLife> Lives { get; }

    public ComponentSettings Component { get; }

    public double[] Weights { get; }

    /// <summary>The age at which the evidence ends.</summary>
    public double Horizon { get; }

    public CostEstimate RunToFailure { get; }

    /// <summary>The age at which the fleet file's <c>maxAge</c> has a part replaced.</summary>
    public double Limit => Component.MaxAge + Component.LeadTime ?? double.PositiveInfinity;

    /// <summary>A life fails if its failure is no later than its replacement. One that is censored before then stays censored.</summary>
    public Outcome OutcomeOf(int life, double replacedAt)
    {
        var own = Lives[life];
        if (replacedAt <= own.EntryAge)
            return new Outcome(OutcomeKind.Unseen, replacedAt, 0, 0);
        if (own.FinallyFailed ? replacedAt < own.FinalAge : replacedAt <= own.FinalAge)
            return new Outcome(OutcomeKind.Ended, replacedAt, BinOf(replacedAt), 0);
        return new Outcome(own.FinallyFailed ? OutcomeKind.Ended : OutcomeKind.Censored, own.FinalAge, _exits[life].Bin, own.FinallyFailed ? 1 : 0);
    }

    /// <param name="weights">Other weights for the lives, as for a fold or a bootstrap.</param>
    public CostEstimate Estimate(Replay replay, double[]? weights = null)
    {
        var seen = Follow(replay.Outcomes, weights ?? Weights);
        var (tailFailures, tailRuntime) = _tail.Close(seen, replay);
        var (failures, runtime) = (seen.Failed + (seen.Left * tailFailures), seen.Runtime + (seen.Left * tailRuntime));
        var cost = double.Lerp(Component.Costs.PlannedTotal, Component.Costs.FailureTotal, failures);
        return new CostEstimate(runtime > 0 ? cost / runtime : double.PositiveInfinity, failures, runtime, seen.Left);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Evidence Follow(ReadOnlySpan<Outcome> outcomes, ReadOnlySpan<double> weights)
    {
        // The bin after the last gathers what happens beyond the horizon.
        Span<Bin> bins = stackalloc Bin[_edges.Length + 2];
        var waiting = 0.0;
        for (var life = 0; life < outcomes.Length; life++)
        {
            var (outcome, weight, entry) = (outcomes[life], weights[life], _entries[life]);
            if (weight == 0 || outcome.Kind == OutcomeKind.Unseen || entry.Bin >= _edges.Length)
                continue;
            waiting += weight;
            bins[entry.Bin].Entering += weight;
            bins[outcome.Bin + 1].Gone += weight;
            if (outcome.Kind == OutcomeKind.Censored || outcome.Bin > entry.Bin)
                bins[entry.Bin].Absent += weight * (1 - entry.Share);
            ref var bin = ref bins[outcome.Bin];
            if (outcome.Kind == OutcomeKind.Censored)
                bin.Absent += weight * (1 - _exits[life].Share);
            else
                (bin.Ended, bin.Failed, bin.Ages) = (bin.Ended + weight, bin.Failed + (weight * outcome.Failure), bin.Ages + (weight * outcome.Age));
        }

        var (left, failed, runtime, present, reached) = (1.0, 0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < _edges.Length; i++)
        {
            (present, waiting) = (present + bins[i].Entering - bins[i].Gone, waiting - bins[i].Entering);
            if (present < 1e-6)
                continue;

            // A few early entrants must not speak for all the lives that come into view later.
            var atRisk = Math.Max(present - bins[i].Absent, Math.Max(bins[i].Ended, 1e-9));
            var each = left / Math.Max(atRisk, Math.Min(FewestLives, atRisk + waiting));
            (left, failed, runtime) = (Math.Max(0, left - (each * bins[i].Ended)), failed + (each * bins[i].Failed), runtime + (each * bins[i].Ages));
            reached = _edges[i];
        }

        return new Evidence(failed, runtime + (left * reached), left < 1e-9 ? 0 : left, reached);
    }

    private int BinOf(double age) => Sorted.CountBelow(_edges, age);

    /// <summary>How much of a bin lies before an age.</summary>
    private double ShareOf(int bin, double age) => bin < _edges.Length && (bin > 0 ? _edges[bin - 1] : 0) is var start
        ? (age - start) / (_edges[bin] - start) : 0;

    private struct Bin
    {
        public double Entering, Gone, Absent, Ended, Failed, Ages;
    }
}
