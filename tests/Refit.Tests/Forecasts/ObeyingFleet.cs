using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Refit.Forecasts;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Refit.Tests.Forecasts;

/// <summary>
/// A simulated fleet that gets its models once, and from then on replaces a part only when it fails or is due. The benchmarks compile this file
/// too.
/// </summary>
internal sealed class ObeyingFleet
{
    private readonly RecordedFleet _recorded;
    private readonly Dictionary<string, (AssetTimeline Timeline, int Orders, int Folded)> _walks = [];

    /// <param name="models">Each component to fit, with the name of its model.</param>
    public ObeyingFleet(SimulationOptions options, int daysBeforeRefit, params (string Component, string Model)[] models)
    {
        Truth = new SimulatedFleet(options with { Disorder = false, ReadingsPerDay = 1 });
        _recorded = new RecordedFleet(Truth.Settings).Add(Truth.Run(daysBeforeRefit));
        Models = models.ToDictionary(
            pair => pair.Component, pair =>
                Refitter.Run(History, pair.Component, new RefitOptions { Model = pair.Model }, null, CancellationToken.None).Model!);
        Truth.StopPlannedReplacements();
        Obey();
    }

    public SimulatedFleet Truth { get; }

    public Dictionary<string, ComponentModel> Models { get; }

    public FleetHistory History => _recorded.History with { Now = Truth.Now };

    public void Run(int days)
    {
        for (var day = 0; day < days; day++)
        {
            _recorded.Add(Truth.Step());
            Obey();
        }
    }

    /// <summary>Forecasts the coming days, lives them, and counts the parts that they took.</summary>
    public List<(ComponentForecast Forecast, int Demand)> ForecastAndRun(int days)
    {
        var forecasts =
            DemandForecast.Of(History, Models.ToDictionary(pair => pair.Key, ComponentModel? (pair) => pair.Value), new ForecastOptions(days));
        Run(days);
        return [.. forecasts.Select(
            forecast => (forecast, Truth.Lives.Count(life => life.Component == forecast.Component && life.End?.Time > forecast.From)))];
    }

    private void Obey()
    {
        var history = History;
        foreach (var asset in history.Assets.Select(history.Load))
        {
            if (!_walks.TryGetValue(asset.Asset, out var walk) || walk.Orders != asset.WorkOrders.Count)
                walk = (AssetTimeline.Start(history.Settings, asset, Follow), asset.WorkOrders.Count, 0);
            for (; walk.Folded < asset.Snapshots.Count; walk.Folded++)
                walk.Timeline.Fold(asset.Snapshots[walk.Folded], PeriodState.Passed);
            _walks[asset.Asset] = walk;
            foreach (var slot in walk.Timeline.Slots.Where(slot => slot.Follower is LifeScore { Due: not null }))
                Truth.Replace(Truth.Running(asset.Asset, slot.Component), slot.Life!.Age + history.Settings.Components[slot.Component].LeadTime);
        }
    }

    private LifeScore? Follow(Life life, bool isLast) =>
        isLast ? Models.GetValueOrDefault(life.Component)?.Begin(life.Attributes, life.EntryAge) : null;
}
