using System.Collections.Concurrent;
using Survival.Core;
using Survival.HazardScorer;
using Survival.Refit.Drift;
using Survival.Refit.Forecasts;

namespace Survival.Pipeline;

/// <summary>
/// The spare-parts forecast and the drift check of the stored fleet. Both read whole histories, so a service keeps one of these:
/// it works out one answer at a time, and gives a slow one again for a while, unless the fleet file or a model has changed.
/// </summary>
internal sealed class FleetOutlook(FleetStore store)
{
    // An answer lasts this many times as long as it took, so polling cannot take more than a twentieth of the service's time.
    private const int Patience = 20;
    private const int MostKept = 32;

    // Anything quicker is simply worked out again.
    private static readonly TimeSpan WorthKeeping = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<object, (long Revision, DateTimeOffset Until, object Answer)> _kept = new();
    private readonly Lock _working = new();

    /// <summary>One for each component, or for the one named, in the fleet file's order.</summary>
    public IReadOnlyList<ComponentForecast> Forecast(
        DateTimeOffset now, ForecastOptions options, string? component = null, CancellationToken cancel = default)
    {
        if (component is not null)
            store.RequireComponent(component);
        return Answer((options, component), now, (rules, history) => DemandForecast.Of(
            history,
            rules.Fleet.Components.Keys.Where(name => name == (component ?? name))
                .ToDictionary(name => name, name => rules.Models.GetValueOrDefault(name)?.Model),
            options,
            cancel));
    }

    /// <summary>One for each component that has a serving model.</summary>
    public IReadOnlyList<ComponentDrift> Drift(DateTimeOffset now, CancellationToken cancel = default) =>
        Answer(nameof(Drift), now, (rules, history) => DriftCheck.Of(
            history,
            rules.Models.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary(pair => pair.Key, pair => pair.Value.Model),
            cancel: cancel));

    private T Answer<T>(object question, DateTimeOffset now, Func<ScoringRules, FleetHistory, T> work)
        where T : class
    {
        if (Kept() is { } ready)
            return ready;
        lock (_working)
        {
            if (Kept() is { } meanwhile)
                return meanwhile;
            var (rules, started) = (store.Rules(), store.Clock.GetTimestamp());
            var answer = work(rules, store.History(now) with { Settings = rules.Fleet });
            if (_kept.Count >= MostKept)
                _kept.Clear();
            if (store.Clock.GetElapsedTime(started) is var took && took > WorthKeeping)
                _kept[question] = (rules.Revision, store.Clock.GetUtcNow() + (Patience * took), answer);
            return answer;
        }

        T? Kept() => _kept.TryGetValue(question, out var kept) && store.Clock.GetUtcNow() < kept.Until && kept.Revision == store.Rules().Revision
            ? (T)kept.Answer
            : null;
    }
}
