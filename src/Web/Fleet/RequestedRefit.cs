using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Storage.Tables;
using Survival.Web.Hosting;

namespace Survival.Web.Fleet;

internal enum RefitState
{
    /// <summary>None has been asked for.</summary>
    None,
    Running,
    Done,
    Failed,
}

/// <param name="Reason">Why there is no new model, or why it waits to be promoted.</param>
internal sealed record RefitResult(string Component, string? Model, int? ModelVersion, bool Promoted, string? Reason);

internal sealed record RefitStatus(
    RefitState State, DateTimeOffset? StartedAt, DateTimeOffset? EndedAt, IReadOnlyList<RefitResult> Components, string? Reason);

/// <summary>A refit that was asked for over HTTP. It outlives the request, and its status is stored so that every replica can tell it.</summary>
internal sealed partial class RequestedRefit(FleetStore store, IPipeline pipeline, IHostApplicationLifetime lifetime, ILogger<RequestedRefit> log)
{
    private const string Setting = "requested_refit.v1";
    private const string LockName = "requested-refit";
    private const string SeeTheLog = "The refit failed, and the serving model stays in place. The service's log has the cause.";

    public RefitStatus Status()
    {
        if (Stored() is not { State: RefitState.Running } running)
            return Stored();

        // The lock is free only if the refit has just ended, or its process has died.
        using var free = store.Database.TryLock(LockName);
        return free is null ? running
            : Stored() is { State: not RefitState.Running } ended ? ended
            : running with { State = RefitState.Failed, Reason = "The service stopped before the refit ended. The serving models stay in place." };
    }

    /// <param name="component">Null for all.</param>
    /// <returns>Its status now, and at its end.</returns>
    public (RefitStatus Begun, Task<RefitStatus> Ended) Start(string? component, RefitOptions options)
    {
        _ = component is null ? (object)store.RequireFleet() : store.RequireComponent(component);
        var held = store.Database.TryLock(LockName) ?? throw AlreadyRunning();
        try
        {
            (store.Database.TryLock("refit") ?? throw AlreadyRunning()).Dispose();
            var begun = Keep(new RefitStatus(RefitState.Running, store.Clock.GetUtcNow(), null, [], null));
            return (begun, Task.Factory.StartNew(
                () =>
                {
                    using (held)
                        return Keep(Run(begun, component, options) with { EndedAt = store.Clock.GetUtcNow() });
                },
                CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    private static RefusedException AlreadyRunning() => new(StatusCodes.Status409Conflict, new RefitRunningException().Message);

    private RefitStatus Run(RefitStatus begun, string? component, RefitOptions options)
    {
        try
        {
            var outcomes = new RefitJob(store).Run(component, options, begun.StartedAt!.Value, progress: null, lifetime.ApplicationStopping);
            pipeline.CatchUp(store.Clock.GetUtcNow());
            var state = outcomes.Any(outcome => outcome.Failure is not null) ? RefitState.Failed : RefitState.Done;
            return begun with { State = state, Components = [.. outcomes.Select(ResultOf)] };
        }
        catch (Exception failure)
        {
            return begun with { State = RefitState.Failed, Reason = Explain(failure) };
        }
    }

    private RefitResult ResultOf(RefitOutcome outcome) => new(
        outcome.Component, outcome.Version?.Model, outcome.Version?.Version, outcome.Version?.Serving ?? false,
        outcome.Failure is { } failure ? Explain(failure) : outcome.Version is { } version ? version.HeldBecause : outcome.Refit?.Reason);

    private string Explain(Exception failure)
    {
        if (failure is InputException)
            return failure.Message;
        if (lifetime.ApplicationStopping.IsCancellationRequested)
            return "The service stopped before the refit ended.";
        Failed(failure);
        return SeeTheLog;
    }

    private RefitStatus Stored() =>
        store.Database.Read(session => session.Setting(Setting)) is { } json
            ? Json.Read<RefitStatus>(json)
            : new RefitStatus(RefitState.None, null, null, [], null);

    private RefitStatus Keep(RefitStatus status)
    {
        store.Database.Write(session => session.PutSetting(Setting, Json.Write(status)));
        return status;
    }

    [LoggerMessage(LogLevel.Error, "A requested refit failed. The serving models stay in place.")]
    private partial void Failed(Exception failure);
}
