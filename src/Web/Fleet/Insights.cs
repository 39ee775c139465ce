using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline;
using Survival.Refit.Drift;
using Survival.Refit.Forecasts;
using Survival.Reports.Population;
using Survival.Storage.Tables;

namespace Survival.Web.Fleet;

/// <summary>The fleet in a few counts.</summary>
/// <param name="Lives">By component.</param>
/// <param name="Newest">Each component's newest model, whether or not it serves.</param>
internal sealed record Overview(
    IReadOnlyDictionary<string, StateCounts> Lives, long OpenAlerts, IReadOnlyList<ModelVersion> Serving, IReadOnlyList<ModelVersion> Newest);

/// <summary>Figures that take a pass over the whole fleet. They are kept for a while, and forgotten when the fleet file or a model changes.</summary>
internal sealed class Insights(FleetStore store)
{
    public const int VolumePeriods = 45;

    // Callers choose a forecast's length, so the number of figures has no bound of its own.
    private const int MostKept = 256;

    private readonly Dictionary<string, object> _kept = [];
    private readonly FleetOutlook _outlook = new(store);
    private long _revision;

    public Recent<Overview> Overview => Kept("overview", ReadOverview);

    /// <summary>One for each component that has a model.</summary>
    public Recent<IReadOnlyList<ComponentDrift>> Drift => Kept("drift", () => _outlook.Drift(Now));

    /// <summary>What arrived for each of the latest periods that have any readings.</summary>
    public Recent<List<PeriodVolume>> Volumes => Kept("volumes", () => store.Database.Read(session =>
        session.VolumesSince(Ticks.PeriodOf(session.Counter("last_reading"), store.Rules(session).Fleet.Period) - VolumePeriods + 1)));

    private DateTimeOffset Now => store.Clock.GetUtcNow();

    public Recent<Analysis> Population(string component) =>
        Kept($"population {component}", () => FleetAnalysis.Of(store.History(Now), new AnalysisOptions { Component = component }));

    public Recent<ComponentForecast> Forecast(string component, int days) =>
        Kept($"forecast {days} {component}", () => _outlook.Forecast(Now, new ForecastOptions(days), component)[0]);

    private Overview ReadOverview() => store.Database.Read(session =>
    {
        var (components, versions) = (store.Rules(session).Fleet.Components, session.ModelVersions());
        var counts = session.CountLivesByComponent(Now);
        versions.RemoveAll(version => !components.ContainsKey(version.Component));
        return new Overview(
            components.Keys.ToDictionary(component => component, component => counts.GetValueOrDefault(component, StateCounts.None)),
            session.AlertCount(AlertStatus.Open), versions.FindAll(version => version.Serving),
                [.. versions.DistinctBy(version => version.Component)]);
    });

    private Recent<T> Kept<T>(string name, Func<T> work)
        where T : class
    {
        var revision = store.Rules().Revision;
        lock (_kept)
        {
            if (revision != _revision || _kept.Count > MostKept)
                _kept.Clear();
            _revision = revision;
            return (Recent<T>)(_kept.TryGetValue(name, out var known) ? known : _kept[name] = new Recent<T>(work));
        }
    }
}
