using Survival.Models.Age;

namespace Survival.Refit.Costs;

/// <summary>What the lives show of a policy, as far as they reach.</summary>
/// <param name="Failed">The share that fails by then.</param>
/// <param name="Runtime">The mean runtime until then.</param>
/// <param name="Left">The share still in place.</param>
/// <param name="Reached">The last age at which any life is at risk.</param>
internal readonly record struct Evidence(double Failed, double Runtime, double Left, double Reached);

/// <summary>
/// Closes the lives that outlast the evidence, in one way for every policy. Left alone they would last the population's mean remaining life,
/// with a hazard that is not allowed to fall. A policy catches the same share of those failures as it caught before, and goes on making
/// replacements at least as often.
/// </summary>
internal sealed class Tail
{
    private readonly AgeCurve _population;
    private readonly double _horizon;
    private readonly double _untouchedRate;
    private readonly double _rate;

    /// <param name="untouchedRate">Failures per clock unit up to the horizon, when no part is replaced before it fails.</param>
    public Tail(AgeCurve population, double horizon, double untouchedRate)
    {
        const int Steps = 50;
        (_population, _horizon, _untouchedRate) = (population, horizon, untouchedRate);
        var hazard = population.CumulativeHazard(horizon);
        var meanRemaining = Enumerable.Range(0, Steps).Average(i => population.AgeAt(hazard - Math.Log((i + 0.5) / Steps)) - horizon);
        _rate = Math.Max(Math.Max(1 / Math.Max(meanRemaining, 1e-9 * horizon), population.HazardRate(horizon)), untouchedRate > 0
            ? untouchedRate : 0);
    }

    /// <returns>The share of those left that fails, and their mean further runtime.</returns>
    public (double Failures, double Runtime) Close(Evidence seen, Replay replay)
    {
        if (seen.Left == 0 || !(seen.Runtime > 0))
            return (0, 0);
        var missed = replay.ByAgeAlone || !(_untouchedRate > 0) ? 1 : Math.Min(1, seen.Failed / seen.Runtime / _untouchedRate);
        var endingRate = replay.ByAgeAlone ? _rate : Math.Max(_rate, ((1 - seen.Left - seen.Failed) / seen.Runtime) + (missed * _rate));
        var span = Math.Max(0, replay.LastAge - seen.Reached);
        var ended = 1 - Math.Exp(-endingRate * span);

        // A last age cuts a rising hazard off before it reaches its mean.
        if (replay.ByAgeAlone && span > 0 && double.IsFinite(span))
        {
            var hazard = _population.CumulativeHazard(_horizon + span) - _population.CumulativeHazard(_horizon);
            endingRate = Math.Clamp(hazard / span, Math.Min(_rate, Math.Max(_untouchedRate, 1e-300)), _rate);
            return (1 - Math.Exp(-endingRate * span), (1 - Math.Exp(-endingRate * span)) / endingRate);
        }

        return (ended * missed * _rate / endingRate, ended / endingRate);
    }
}
