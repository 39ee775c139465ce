using MathNet.Numerics;
using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Refit.Forecasts;

namespace Survival.Refit.Drift;

/// <summary>A calibrated model's total H equals the failures seen. This tests that on what has happened since it was fitted.</summary>
internal static class DriftCheck
{
    // Each side of the limits. The check is looked at daily and for every component, so 95% limits would cry wolf.
    private const double Tail = 0.005;

    // No model is exact, and in a large fleet the limits alone would notice an error of a few per cent.
    private const double Tolerated = 1.25;

    public static IReadOnlyList<ComponentDrift> Of(
        FleetHistory history, IReadOnlyDictionary<string, ComponentModel> models, int mostAssets = AssetSample.MostAssets,
        CancellationToken cancel = default)
    {
        if (models.Count == 0)
            return [];
        var sample = new AssetSample(history, mostAssets, cancel);
        var tallies = sample.Batches(asset => Read(asset, history, models)).SelectMany(batch => batch).ToLookup(tally => tally.Component);
        return [.. models.Select(pair =>
        {
            var (assets, ranges) = (tallies[pair.Key].ToList(), pair.Value.Ranges);
            var (observed, expected) = (assets.Sum(tally => tally.Observed), assets.Sum(tally => tally.Expected));
            var signals = ranges.Select((range, i) => new SignalDrift(
                range.Signal, range.Low, range.High,
                assets.Sum(tally => tally.Signals[i].Periods), assets.Sum(tally => tally.Signals[i].Below),
                assets.Sum(tally => tally.Signals[i].Above)));
            return Judge(pair.Key, pair.Value.TrainedTo, observed, expected, [.. signals.OrderByDescending(signal => signal.ShareOutside)])
                with { ShareOfAssets = sample.Share };
        })];
    }

    /// <summary>Garwood's exact limits for the mean of a Poisson count.</summary>
    public static (double Low, double High) PoissonLimits(int count) =>
        (count == 0 ? 0 : SpecialFunctions.GammaLowerRegularizedInv(count, Tail), SpecialFunctions.GammaLowerRegularizedInv(count + 1, 1 - Tail));

    public static ComponentDrift Judge(string component, DateTimeOffset since, int observed, double expected, IReadOnlyList<SignalDrift> signals)
    {
        if (!(expected > 0))
            return new ComponentDrift(component, since, observed, 0, null, null, null, DriftState.Steady, signals);
        var ((low, high), ratio) = (PoissonLimits(observed), observed / expected);

        // Work orders come late, so failures always seem a little fewer than they are, and that side needs more proof.
        var state = low > expected && ratio > Tolerated ? DriftState.MoreFailures
            : high < expected / Tolerated ? DriftState.FewerFailures
            : DriftState.Steady;
        return new ComponentDrift(component, since, observed, expected, ratio, low / expected, high / expected, state, signals);
    }

    private static IEnumerable<Tally> Read(AssetHistory asset, FleetHistory fleet, IReadOnlyDictionary<string, ComponentModel> models)
    {
        var lives = LifeHistory.Of(asset, fleet.Settings, fleet.Now).ToLookup(life => life.Life.Component);
        foreach (var fitted in models.Where(pair => lives.Contains(pair.Key)).GroupBy(pair => pair.Value.TrainedTo))
        {
            var then = LifeHistory.Of(asset.AsOf(fitted.Key), fleet.Settings, fitted.Key);
            foreach (var (component, model) in fitted)
            {
                var (observed, expected) = (0, 0.0);
                foreach (var history in lives[component].Where(life => life.Life.HasExposure && !(life.Life.EndedAt <= fitted.Key)))
                {
                    var life = history.Life;
                    var earlier =
                        then.FirstOrDefault(old => (old.Life.Component, old.Life.Position, old.Life.Key) == (component, life.Position, life.Key));
                    observed += life.HasFailed ? 1 : 0;
                    expected += HazardSince(history, model, earlier?.Life.Age > life.EntryAge ? earlier.Life.Age : life.EntryAge);
                }

                yield return new Tally(component, observed, expected, CountOutside(asset, model));
            }
        }
    }

    private static double HazardSince(LifeHistory history, ComponentModel model, double age)
    {
        // A failure that was found came at some time since the last inspection, and the part ran no risk after it.
        var life = history.Life;
        var end = life.End == LifeEnd.FoundFailed ? (Math.Max(life.LastWorkingAge, life.EntryAge) + life.Age) / 2 : life.Age;
        var (score, next) = (model.Begin(life.Attributes, life.EntryAge), 0);
        var before = HazardAt(Math.Min(age, end));
        return HazardAt(end) - before;

        double HazardAt(double until)
        {
            for (; next < history.Periods.Count && history.Periods[next].Age < until; next++)
            {
                score.Advance(history.Periods[next].Age);
                score.Close(history.Periods[next]);
            }

            score.Advance(until);
            return score.CumulativeHazard;
        }
    }

    private static (long Periods, long Below, long Above)[] CountOutside(AssetHistory asset, ComponentModel model)
    {
        var counts = new (long Periods, long Below, long Above)[model.Ranges.Count];
        foreach (var snapshot in asset.Snapshots.Where(snapshot => snapshot.FirstTime > model.TrainedTo.UtcTicks))
        {
            for (var i = 0; i < counts.Length; i++)
            {
                // The ranges were taken in single precision, and a constant gauge must not fall outside its own.
                var range = model.Ranges[i];
                if ((float?)snapshot.Signal(range.Signal)?.Mean is { } mean)
                    counts[i] = (counts[i].Periods + 1, counts[i].Below + (mean < (float)range.Low ? 1 : 0),
                        counts[i].Above + (mean > (float)range.High ? 1 : 0));
            }
        }

        return counts;
    }

    private sealed record Tally(string Component, int Observed, double Expected, (long Periods, long Below, long Above)[] Signals);
}
