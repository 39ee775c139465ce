using Survival.Models;
using Survival.Statistics;

namespace Survival.Refit.Forecasts;

/// <summary>
/// How long lives like this one waited for their replacement, by failure or by the policy, in the fleet's own past. A trigger on telemetry
/// fires because failure is near, so the two cannot be drawn apart. Past sightings are grouped by the model's guess, and each group has a
/// Kaplan-Meier curve of the time taken ÷ the guess.
/// </summary>
internal sealed class ReplacementWaits
{
    private const int FewestReplacements = 5, ReplacementsForAGroup = 6, MostGroups = 16, Points = 40;

    private readonly double[] _edges;
    private readonly SurvivalCurve[] _ratios;

    private ReplacementWaits(double[] edges, SurvivalCurve[] ratios) => (_edges, _ratios) = (edges, ratios);

    /// <summary>Null where too few lives have been replaced to learn from.</summary>
    /// <param name="lives">Each life's sightings.</param>
    public static ReplacementWaits? Fit(IReadOnlyList<Sighting[]> lives)
    {
        var replacements = lives.Count(life => life is [{ Replaced: true }, ..]);
        if (replacements < FewestReplacements)
            return null;

        // Short guesses decide the demand, so the groups are narrowest there. Each edge is a replaced sighting's, so no group is without one.
        var guesses = lives.SelectMany(life => life).Where(sighting => sighting.Replaced).Select(sighting => sighting.Guess).Order().ToArray();
        var groups = Math.Clamp(replacements / ReplacementsForAGroup, 1, MostGroups);
        double[] edges =
        [
            .. Enumerable.Range(1, groups - 1).Select(edge => guesses[(int)(guesses.Length * Math.Pow((double)edge / groups, 1.5))])
                .Where(edge => edge > guesses[0]).Distinct(),
        ];
        var members = lives.SelectMany(life => life).ToLookup(sighting => GroupOf(edges, sighting.Guess));
        return new ReplacementWaits(edges, [.. Enumerable.Range(0, edges.Length + 1).Select(group => Curve(members[group]))]);
    }

    public SurvivalCurve Ratios(double guess) => _ratios[GroupOf(_edges, guess)];

    private static int GroupOf(double[] edges, double guess) => edges.Count(edge => edge <= guess);

    private static SurvivalCurve Curve(IEnumerable<Sighting> sightings)
    {
        var fit = KaplanMeier.Fit(sightings.Select(sighting => Lifetime.Of(sighting.Taken / sighting.Guess, sighting.Replaced)));

        // The last few sightings at risk tell little, and the curve's own tail takes over from them.
        var steps = fit.Steps.Where((step, index) => index == 0 || step.AtRisk > 0.01 * fit.Count).ToList();
        var stride = 1 + (steps.Count / Points);
        var kept = steps.Where((_, index) => (steps.Count - 1 - index) % stride == 0).ToList();
        return new SurvivalCurve([.. kept.Select(step => step.Time)], [.. kept.Select(step => Math.Max(step.Survival, 0.5 / fit.Count))]);
    }
}
