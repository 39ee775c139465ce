using Cronos;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Refit;

namespace Survival.Pipeline.Refitting;

/// <summary>Refits on a cron schedule, read in the fleet's time zone.</summary>
internal sealed partial class NightlyRefit(FleetStore store, CronExpression schedule, ILogger<NightlyRefit> log) : BackgroundService
{
    // Looking at the clock, and not sleeping until the hour, also copes with a machine that was suspended and a zone that was changed.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private DateTimeOffset _checkedUntil = store.Clock.GetUtcNow();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.Delay(Interval, stoppingToken);
            try
            {
                await Task.Factory.StartNew(() => RefitIfDue(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            catch (RefitRunningException)
            {
                AlreadyRunning();
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                Failed(failure, "the fleet");
            }
        }
    }

    private void RefitIfDue(CancellationToken cancel)
    {
        var (since, now) = (_checkedUntil, store.Clock.GetUtcNow());
        _checkedUntil = now;
        var fleet = store.Rules().Fleet;
        if (fleet.Components.Count == 0 || !(schedule.GetNextOccurrence(since, TimeZoneInfo.FindSystemTimeZoneById(fleet.TimeZone)) <= now))
            return;

        foreach (var outcome in new RefitJob(store).Run(component: null, new RefitOptions(), now, progress: null, cancel))
        {
            if (outcome.Failure is not null)
                Failed(outcome.Failure, outcome.Component);
            else if (outcome.Version is null)
                NoModel(outcome.Component, outcome.Refit?.Reason);
            else if (outcome.Version.Serving)
                Promoted(outcome.Component, outcome.Version.Model, outcome.Version.Version);
            else
                Held(outcome.Component, outcome.Version.Version, outcome.Version.HeldBecause);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Component} is now scored by {Model}, version {Version}.")]
    private partial void Promoted(string component, string model, int version);

    [LoggerMessage(LogLevel.Warning, "The new model of {Component} waits for `survival models --promote {Version}`. {Reason}")]
    private partial void Held(string component, int version, string? reason);

    [LoggerMessage(LogLevel.Information, "{Component} got no new model. {Reason}")]
    private partial void NoModel(string component, string? reason);

    [LoggerMessage(LogLevel.Information, "The scheduled refit was left to the one that is already running.")]
    private partial void AlreadyRunning();

    [LoggerMessage(LogLevel.Error, "Refitting {What} failed. The serving models stay in place.")]
    private partial void Failed(Exception failure, string what);
}

internal static class RefitServices
{
    /// <summary>Refits by the setting Refit:Schedule: a cron expression, 02:00 every night by default, or <c>off</c>.</summary>
    public static IServiceCollection AddNightlyRefit(this IServiceCollection services, IConfiguration configuration)
    {
        var text = configuration["Refit:Schedule"] is { Length: > 0 } set ? set.Trim() : "0 2 * * *";
        if (text.Equals("off", StringComparison.OrdinalIgnoreCase))
            return services;
        if (!CronExpression.TryParse(text, text.Split(' ').Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard, out var schedule))
            throw new InputException($"The setting Refit:Schedule is '{text}'. Give a cron expression such as '0 2 * * *', or 'off'.");
        return services.AddHostedService(provider => ActivatorUtilities.CreateInstance<NightlyRefit>(provider, schedule));
    }
}
