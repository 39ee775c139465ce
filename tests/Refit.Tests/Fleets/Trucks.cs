using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Simulator;

namespace Survival.Refit.Tests.Fleets;

/// <summary>Simulated histories, and what a model does on lives that it has never met.</summary>
internal static class Trucks
{
    /// <summary>The two quick models, for tests that are not about the race.</summary>
    public static RefitOptions Quick { get; } = new() { Entrants = [.. ModelKinds.All.Take(2)] };

    public static FleetHistory History(SimulationOptions options, int days) =>
        new RecordedFleet(HaulTruck.Settings).Add(new SimulatedFleet(options with { Disorder = false, ReadingsPerDay = 2 }).Run(days)).History;

    public static ComponentRefit Refit(FleetHistory history, string component, RefitOptions? options = null) =>
        Refitter.Run(history, component, options ?? Quick, null, CancellationToken.None);

    public static ModelResult Champion(this Backtest backtest) => backtest.Models.Single(model => model.Model == backtest.Champion);

    /// <summary>Lives that ran to failure. They began in the first half of the history, so that short ones are not favoured.</summary>
    public static List<LifeHistory> FreshLives(int seed, int assets)
    {
        const int Days = 2200;
        var history = History(new SimulationOptions { Seed = seed, Assets = assets, PlannedReplacements = false }, Days);
        return
        [
            .. history.Assets.SelectMany(asset => LifeHistory.Of(history.Load(asset), history.Settings, history.Now))
                .Where(life => life.Life.HasFailed && life.Life.InstalledAt < history.Now.AddDays(-Days / 2)),
        ];
    }

    /// <returns>The cost rate of obeying the model on a component's lives, and each alert's top reason.</returns>
    public static (double CostRate, List<Reason?> TopReasons) Obey(ComponentModel model, string component, IEnumerable<LifeHistory> lives)
    {
        var (settings, cost, runtime, reasons) = (HaulTruck.Settings.Components[component], 0.0, 0.0, new List<Reason?>());
        foreach (var (life, periods) in lives.Where(life => life.Life.Component == component))
        {
            var score = model.Begin(life.Attributes, life.EntryAge);
            foreach (var period in periods.TakeWhile(_ => score.Due is null))
            {
                score.Advance(period.Age);
                score.Close(period);
            }

            if (score.Due is not null)
                reasons.Add(score.Reasons(HaulTruck.Settings) is [var top, ..] ? top : null);
            var isInTime = score.Due is not null && score.Age + settings.LeadTime < life.Age;
            cost += isInTime ? settings.Costs.PlannedTotal : settings.Costs.FailureTotal;
            runtime += isInTime ? score.Age + settings.LeadTime : life.Age;
        }

        return (cost / runtime, reasons);
    }
}
