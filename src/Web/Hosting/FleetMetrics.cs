using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline;
using Survival.Refit.Drift;
using Survival.Web.Fleet;

namespace Survival.Web.Hosting;

/// <summary>Gauges of the stored fleet. While storage is down they are left out, and the other metrics still come.</summary>
internal sealed class FleetMetrics(FleetStore store, Insights insights) : IHostedService, IDisposable
{
    private static readonly TimeSpan OneScrape = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    private readonly Meter _meter = new("Survival.Fleet");
    private readonly Lock _gate = new();
    private Task<Look>? _looking;
    private Look _look;
    private long _lookedAt;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Gauge("survival.lives", null, "Running lives, by component and state.", overview =>
            from counts in overview.Lives
            from state in Enum.GetValues<LifeState>()
            select new Measurement<double>(counts.Value.Of(state), Component(counts.Key), new("state", Words.Of(state))));
        Gauge("survival.alerts.unacknowledged", null, "Alerts that are open.", overview => [new(overview.OpenAlerts)]);
        Gauge("survival.model.age", "s", "How long ago the serving model was fitted.", overview => overview.Serving.Select(model =>
            new Measurement<double>(
                (store.Clock.GetUtcNow() - model.CreatedAt).TotalSeconds, Component(model.Component), new("model", model.Model))));
        Gauge("survival.model.version", null, "The serving model's version.", overview =>
            overview.Serving.Select(model => new Measurement<double>(model.Version, Component(model.Component))));
        Gauge("survival.model.held", null, "1 where the newest model waits to be promoted.", overview =>
            overview.Newest.Select(model => new Measurement<double>(model.HeldBecause is null ? 0 : 1, Component(model.Component))));
        DriftGauge("survival.drift.observed_failures", "Failures since the serving model was fitted.", drift => drift.Observed);
        DriftGauge("survival.drift.expected_failures", "Failures that the model expected in that time.", drift => drift.Expected);
        DriftGauge("survival.drift.alarm", "1 where the two differ by more than chance allows.", drift => drift.Alarm ? 1 : 0);
        DriftGauge("survival.drift.signals_out_of_range", "Signals that have left their training range.",
            drift => drift.Signals.Count(signal => signal.OutOfRange));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _meter.Dispose();

    private static KeyValuePair<string, object?> Component(string name) => new("component", name);

    private void Gauge(string name, string? unit, string description, Func<Overview, IEnumerable<Measurement<double>>> measure) =>
        _meter.CreateObservableGauge(name, () => Figures().Overview is { } overview ? measure(overview) : [], unit, description);

    private void DriftGauge(string name, string description, Func<ComponentDrift, double> measure) => _meter.CreateObservableGauge(
        name, () => (Figures().Drift ?? []).Select(drift => new Measurement<double>(measure(drift), Component(drift.Component))),
            unit: null, description);

    /// <summary>Each gauge of a scrape asks in turn. They share one look, so that the scrape waits once and its figures agree.</summary>
    private Look Figures()
    {
        lock (_gate)
        {
            if (Stopwatch.GetElapsedTime(_lookedAt) < OneScrape)
                return _look;
            _looking = _looking is { IsCompleted: false } ? _looking : Task.Run(LookAsync);
            _look = _looking.Wait(LongestWait) ? _looking.Result : default;
            _lookedAt = Stopwatch.GetTimestamp();
            return _look;
        }
    }

    private async Task<Look> LookAsync()
    {
        try
        {
            var (overview, drift) = (insights.Overview.GlanceAsync(), insights.Drift.GlanceAsync());
            return new Look(await overview, await drift);
        }
        catch (Exception failure) when (Problems.IsOutage(failure) || failure is InvalidDataException)
        {
            return default;
        }
    }

    private readonly record struct Look(Overview? Overview, IReadOnlyList<ComponentDrift>? Drift);
}
