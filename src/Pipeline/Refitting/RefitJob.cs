using Survival.Core;
using Survival.Refit;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Refitting;

/// <summary>What the refit of one component came to.</summary>
/// <param name="Refit">Null where it failed.</param>
/// <param name="Version">The stored model; null where there was none to store.</param>
/// <param name="Failure">Why it failed. The serving model is then untouched.</param>
internal sealed record RefitOutcome(string Component, ComponentRefit? Refit, ModelVersion? Version, Exception? Failure);

/// <summary>Another process is refitting the same storage.</summary>
internal sealed class RefitRunningException() : InputException("A refit is already running on this storage. Wait for it to end.");

/// <summary>
/// Refits the stored fleet. Each component's model is stored and promoted in one transaction, after all its work is done, so a refit that
/// fails or is killed leaves the serving model in place. The pipeline then rescores: see <see cref="IPipeline.CatchUp"/>.
/// </summary>
internal sealed class RefitJob(FleetStore store)
{
    /// <param name="component">Null for all.</param>
    /// <param name="now">History after it is not used.</param>
    /// <exception cref="RefitRunningException">Only one runs at a time.</exception>
    public IReadOnlyList<RefitOutcome> Run(
        string? component, RefitOptions options, DateTimeOffset now, IProgress<WorkProgress>? progress, CancellationToken cancel)
    {
        using var only = store.Database.TryLock("refit") ?? throw new RefitRunningException();
        return ForEach(component, options, now, progress, Store, cancel);
    }

    /// <summary>The same work, with nothing stored.</summary>
    public IReadOnlyList<RefitOutcome> Backtest(string? component, RefitOptions options, DateTimeOffset now, IProgress<WorkProgress>? progress,
        CancellationToken cancel) =>
        ForEach(component, options with { BacktestOnly = true }, now, progress, keep: null, cancel);

    private List<RefitOutcome> ForEach(
        string? only, RefitOptions options, DateTimeOffset now, IProgress<WorkProgress>? progress,
        Func<FleetHistory, string, ComponentRefit, ModelVersion?>? keep, CancellationToken cancel)
    {
        if (only is not null)
            store.RequireComponent(only);
        var components = store.RequireFleet().Components.Keys.Where(name => only is null || name == only).ToList();
        var history = store.History(now);
        var outcomes = new List<RefitOutcome>();
        foreach (var component in components)
        {
            var share = progress is null ? null : new Share(progress, outcomes.Count, components.Count);
            try
            {
                var serving = store.Rules().Models.GetValueOrDefault(component)?.Model;
                var refit = Refitter.Run(history, component, options with { Serving = serving }, share, cancel);
                outcomes.Add(new RefitOutcome(component, refit, keep?.Invoke(history, component, refit), Failure: null));
            }
            catch (Exception failure) when (!cancel.IsCancellationRequested)
            {
                outcomes.Add(new RefitOutcome(component, Refit: null, Version: null, failure));
            }

            if (keep is not null)
                PipelineMetrics.CountRefit(outcomes[^1] switch
                {
                    { Failure: not null } => "failed",
                    { Version: null } => "no-model",
                    { Version.Serving: true } => "promoted",
                    _ => "held",
                });
        }

        return outcomes;
    }

    private ModelVersion? Store(FleetHistory history, string component, ComponentRefit refit)
    {
        if (refit.Model is not { } model)
            return null;
        var objection = PromotionGuard.Objection(store, history, component, model);
        var createdAt = store.Clock.GetUtcNow();
        return store.Database.Write(session =>
        {
            var fit = new ModelVersion(0, component, model.Name, createdAt, history.Now, objection, PromotedAt: null);
            var version = session.AddModel(fit, model.ToJson(), Json.Write(refit.Backtest));
            if (objection is null)
                session.Promote(version, createdAt);
            return fit with { Version = version, PromotedAt = objection is null ? createdAt : null };
        });
    }

    private sealed class Share(IProgress<WorkProgress> whole, int part, int parts) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => whole.Report(value with { Share = (part + value.Share) / parts });
    }
}
