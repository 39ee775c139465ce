using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Simulator;

namespace Survival.Refit.Tests.Fleets;

/// <summary>Haul trucks whose alerts for one component are obeyed, and whose model is refitted on the history that results.</summary>
internal sealed class ClosedLoop
{
    private readonly RecordedFleet _recorded;
    private readonly string _component;
    private readonly RefitOptions _options;

    public ClosedLoop(SimulationOptions simulation, int daysOfHistory, string component, RefitOptions options)
    {
        (Truth, _component, _options) = (new SimulatedFleet(simulation with { Disorder = false, ReadingsPerDay = 1 }), component, options);
        _recorded = new RecordedFleet(Truth.Settings).Add(Truth.Run(daysOfHistory));
        Latest = Refitter.Run(_recorded.History, component, options, null, CancellationToken.None);
        Truth.StopPlannedReplacements();
    }

    public SimulatedFleet Truth { get; }

    public ComponentRefit Latest { get; private set; }

    public void Refit() =>
        Latest = Refitter.Run(_recorded.History, _component, _options with { Serving = Latest.Model }, null, CancellationToken.None);

    public void Run(int days)
    {
        var watches = new Dictionary<string, Watch>();
        for (var day = 0; day < days; day++)
        {
            var records = Truth.Step();
            var history = _recorded.Add(records).History;
            records.WorkOrders.ForEach(order => watches.Remove(order.Asset));
            foreach (var asset in history.Assets.Select(history.Load))
            {
                if (!watches.TryGetValue(asset.Asset, out var watch))
                    watches[asset.Asset] = watch = new Watch(history, asset, _component, Latest.Model!);
                if (watch.AgeIfDue(asset) is { } age)
                    Truth.Replace(Truth.Running(asset.Asset, _component), age + history.Settings.Components[_component].LeadTime);
            }
        }
    }

    /// <summary>What the lives that ended between two times cost for each hour that they ran.</summary>
    public double CostRate(DateTimeOffset from, DateTimeOffset until)
    {
        var ended = Truth.Lives.Where(life => life.Component == _component && life.End?.Time >= from && life.End.Time < until).ToList();
        return ended.Sum(life => life.Cost) / ended.Sum(life => life.Age);
    }

    private sealed class Watch(FleetHistory history, AssetHistory start, string component, ComponentModel model)
    {
        private readonly AssetTimeline _timeline = AssetTimeline.Start(
            history.Settings, start, (life, isLast) => isLast && life.Component == component ? model.Begin(life.Attributes, life.EntryAge) : null);

        private int _folded;

        public double? AgeIfDue(AssetHistory asset)
        {
            while (_folded < asset.Snapshots.Count)
                _timeline.Fold(asset.Snapshots[_folded++], PeriodState.Passed);
            return _timeline.Slots.Select(slot => slot.Follower).OfType<LifeScore>().FirstOrDefault(score => score.Due is not null)?.Age;
        }
    }
}
