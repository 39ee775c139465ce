using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.Refit.Forecasts;

/// <param name="MostAssets">A larger fleet is sampled.</param>
internal sealed record ForecastOptions(int Days = ForecastOptions.UsualDays, int Seed = 1, int MostAssets = AssetSample.MostAssets)
{
    public const int UsualDays = 90, MostDays = 3660;
}

/// <summary>The spare parts that a fleet will use if its alerts are obeyed.</summary>
internal static class DemandForecast
{
    // Once this many have been replayed, only running lives are scored.
    private const int EnoughReplacements = 1_500;

    /// <param name="models">The components to forecast, each with its model or null.</param>
    public static IReadOnlyList<ComponentForecast> Of(
        FleetHistory history, IReadOnlyDictionary<string, ComponentModel?> models, ForecastOptions options, CancellationToken cancel = default)
    {
        if (options.Days is < 1 or > ForecastOptions.MostDays)
            throw new InputException($"A forecast covers 1 to {ForecastOptions.MostDays:N0} days, not {options.Days:N0}.");

        var sample = new AssetSample(history, options.MostAssets, cancel);
        var (lives, learning) = (models.Keys.ToDictionary(name => name, _ => new List<ReadLife>()), models.Keys.ToHashSet());
        foreach (var batch in sample.Batches(asset => Read(asset, history, models, learning)))
        {
            batch.ForEach(life => lives[life.Life.Component].Add(life));
            learning.RemoveWhere(name => lives[name].Count(life => life.IsReplaced) >= EnoughReplacements);
        }

        return [.. models.Select(pair => Of(pair.Key, pair.Value, lives[pair.Key]))];

        ComponentForecast Of(string name, ComponentModel? model, List<ReadLife> read)
        {
            var component = history.Settings.Components[name];
            var running = read.FindAll(life => life.Life.End == LifeEnd.Running);
            var inService = running.FindAll(life => !life.IsOutOfService);
            var forecast = new ComponentForecast(name, options.Days, null, null, null, [])
            {
                From = history.Now,
                Lives = Scaled(inService.Count),
                Due = Scaled(inService.Count(life => life.DueAge is not null)),
                OutOfService = Scaled(running.Count - inService.Count),
                ShareOfAssets = sample.Share,
                Model = model?.Name,
            };
            var paces = read.Select(life => life.Pace).OfType<double>().Order().ToList();
            if (model is null && component.MaxAge is null)
                return forecast with { Reason = "It has no model yet. Run `survival refit`." };
            if (paces.Count == 0 && inService.Count > 0)
                return forecast with { Reason = $"Nothing tells how fast {component.Clock} runs. Import its readings, or give work orders a meter." };

            var waits = ReplacementWaits.Fit([.. read.Select(life => life.Sightings)]);
            var positions = inService.ConvertAll(life =>
            {
                var pace = life.Pace ?? paces[paces.Count / 2];
                return new RunningPosition(WaitOf(life, life.Life.Age + (pace * life.DaysUnread), model, component, waits), pace);
            });
            var doubt = model is null ? 0 : Doubt(model, read.Count(life => life.IsReplaced));
            var weeks = new DemandSimulation(positions, Successor(model, component), doubt, sample.Share, options.Days)
                .Run(history.Now, options.Seed, cancel);
            return forecast with
            {
                Expected = weeks[^1].CumulativeExpected,
                P10 = weeks[^1].CumulativeP10,
                P90 = weeks[^1].CumulativeP90,
                ByWeek = weeks,
                Reason =
                    model is null ? "It has no model yet, so only replacements at maxAge are counted, and no failures. Run `survival refit`." : null,
            };
        }

        int Scaled(int count) => (int)Math.Round(count / sample.Share);
    }

    private static IEnumerable<ReadLife> Read(
        AssetHistory asset, FleetHistory fleet, IReadOnlyDictionary<string, ComponentModel?> models, HashSet<string> learning)
    {
        var isOutOfService = UsePace.IsOutOfService(asset, fleet.Now);
        var all = asset.Record.InService > fleet.Now ? [] : LifeHistory.Of(asset, fleet.Settings, fleet.Now);
        foreach (var lives in all.GroupBy(life => life.Life.Component).Where(lives => models.ContainsKey(lives.Key)))
        {
            var (model, component, pace) =
                (models[lives.Key], fleet.Settings.Components[lives.Key], UsePace.Of(asset, lives.Key, fleet.Settings, lives));
            var learns = learning.Contains(lives.Key);
            foreach (var history in lives.Where(history => double.IsFinite(history.Life.Age) && (learns || history.Life.End == LifeEnd.Running)))
            {
                var life = history.Life;
                var replay = model is null ? null : new PolicyReplay(history, model, component, takesSightings: learns);
                var isScored = life.End == LifeEnd.Running && model?.Telemetry is not null && history.Periods.Count > 0;
                yield return new ReadLife(life, pace, UsePace.DaysUnread(asset, life, fleet.Settings, fleet.Now), isOutOfService)
                {
                    DueAge = replay?.DueAge ?? (life.Age >= component.MaxAge ? component.MaxAge : null),
                    Guess = isScored ? PolicyReplay.Guess(replay!.Score, model!, component) : null,
                    Sightings = replay?.Sightings ?? [],
                };
            }
        }
    }

    private static Wait WaitOf(ReadLife life, double age, ComponentModel? model, ComponentSettings component, ReplacementWaits? waits)
    {
        var (byLimit, byAge) =
            (Until(Sooner(life.DueAge, component.MaxAge)), Until(Sooner(life.DueAge, Sooner(component.MaxAge, model?.Policy.DueAge))));
        if (model is null)
            return Wait.Fixed(byLimit);
        if (life.Guess is { } guess && waits is not null)
            return life.DueAge is null ? Wait.Of(waits.Ratios(guess), guess, byLimit) : Wait.Fixed(byLimit);

        // A part that was fitted within the last period has no features yet, but soon will.
        var isNew = life is { Guess: null, DueAge: null, Life: { IsMonitored: true, EntryAge: 0 } } && age <= 2 * model.Telemetry?.Features.UsualGain;
        return isNew ? Successor(model, component) : Wait.Of(model.Population, age, byAge);

        double Until(double? dueAge) => Math.Max(0, dueAge + component.LeadTime - age ?? double.PositiveInfinity);
    }

    private static Wait Successor(ComponentModel? model, ComponentSettings component)
    {
        var byLimit = component.MaxAge + component.LeadTime ?? double.PositiveInfinity;
        return model switch
        {
            null => Wait.Fixed(byLimit),
            { Telemetry: not null, Runtime: { } runtime } => Wait.Of(runtime, 1, byLimit),
            _ => Wait.Of(model.Population, 0, Math.Min(byLimit, model.Policy.DueAge + component.LeadTime ?? byLimit)),
        };
    }

    /// <summary>The standard error of a mean log life, from half the span between the 16th and 84th percentiles.</summary>
    private static double Doubt(ComponentModel model, int replacements)
    {
        var spread = Math.Log(model.Population.AgeAt(-Math.Log(0.16)) / model.Population.AgeAt(-Math.Log(0.84))) / 2;
        return (spread is >= 0 and < 2 ? spread : 2) / Math.Sqrt(Math.Max(5, replacements));
    }

    private static double? Sooner(double? first, double? second) => first is null || second < first ? second : first;

    /// <summary>What is kept of a life once its asset's snapshots are let go.</summary>
    private sealed record ReadLife(Life Life, double? Pace, double DaysUnread, bool IsOutOfService)
    {
        public double? DueAge { get; init; }

        public bool IsReplaced => Life.HasFailed || DueAge is not null;

        /// <summary>Null unless the life is running and telemetry scores it.</summary>
        public double? Guess { get; init; }

        public required Sighting[] Sightings { get; init; }
    }
}
