using Survival.Contracts;
using Survival.Core;
using Survival.Models.Lives;
using Survival.Models.Training;

namespace Survival.Refit.Lives;

/// <summary>One component's lives, read from the fleet's history a few assets at a time.</summary>
internal sealed class ComponentLives
{
    private const double DaysPerYear = 365.25;

    // Five folds then leave each fit the five failures that it needs.
    public const int FewestMonitoredFailures = 7;

    private double _clockUnits;
    private double _days;

    private ComponentLives()
    {
    }

    /// <summary>Every life with some exposure. Those left out of a sample have no periods and no weight.</summary>
    public IReadOnlyList<TrainingLife> All { get; private set; } = [];

    /// <summary>The lives that every policy is measured on.</summary>
    public IReadOnlyList<TrainingLife> Measured { get; private set; } = [];

    public int MonitoredFailures { get; private set; }

    public bool HasEnoughTelemetry => MonitoredFailures >= FewestMonitoredFailures;

    /// <summary>Lives that ended without any known time at risk.</summary>
    public int SetAside { get; private set; }

    /// <summary>The clock units that the parts now running gain in a year, where that is known.</summary>
    public double? UsePerYear { get; private set; }

    public static ComponentLives Read(FleetHistory fleet, string component, RefitOptions options, Action<double> report, CancellationToken cancel)
    {
        var (lives, sample, done) = (new ComponentLives(), new LifeSample(options.MostPeriods, options.Seed), 0);
        foreach (var assets in fleet.Assets.Chunk(16 * Environment.ProcessorCount))
        {
            foreach (var (life, use) in Work.Map(assets, asset => LivesOf(fleet, asset, component), cancel).SelectMany(own => own))
            {
                if (life is null)
                {
                    lives.SetAside++;
                    continue;
                }

                sample.Add(life);
                (lives._clockUnits, lives._days) = (lives._clockUnits + use.ClockUnits, lives._days + use.Days);
            }

            report((double)(done += assets.Length) / fleet.Assets.Count);
        }

        lives.All = sample.Finish();
        lives.MonitoredFailures = lives.All.Count(life => life.Failed && life.Ages.Length > 0);
        lives.Measured = [.. lives.All.Where(life => life.Weight > 0 && (life.Life.IsMonitored || !lives.HasEnoughTelemetry))];
        var pace = fleet.Settings.Components[component].Clock == ComponentSettings.Calendar ? 1 : lives._clockUnits / lives._days;
        var yearly = pace * DaysPerYear * lives.All.Count(life => life.Life.End == LifeEnd.Running);
        lives.UsePerYear = yearly > 0 && double.IsFinite(yearly) ? yearly : null;
        return lives;
    }

    private static List<(TrainingLife? Life, (double ClockUnits, double Days) Use)> LivesOf(FleetHistory fleet, string asset, string component) =>
    [
        .. LifeHistory.Of(fleet.Load(asset), fleet.Settings, fleet.Now)
            .Where(history => history.Life.Component == component && (history.Life.HasExposure || history.Life.End != LifeEnd.Running))
            .Select(history => (history.Life.HasExposure ? new TrainingLife(history, fleet.Settings) : null, UseOf(history))),
    ];

    private static (double ClockUnits, double Days) UseOf(LifeHistory history) => history switch
    {
        { Periods: [var first, .., var last] } => (last.Age - first.Age, Ticks.ToDays(last.Snapshot.LastTime - first.Snapshot.LastTime)),
        { Life: { InstalledAt: { } from, EndedAt: { } until } life } => (life.Age, (until - from).TotalDays),
        _ => (0, 0),
    };
}
