using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Survival.Storage;
using Survival.Storage.Tables;
using Survival.Web.Access;
using Survival.Web.Api;

namespace Survival.Web.Hosting;

/// <param name="Checks">Those that readiness rests on.</param>
internal sealed record Health(string Status, IReadOnlyList<string> Checks);

/// <summary>Liveness, which depends on nothing outside, and readiness, which needs every health check that is tagged <c>ready</c>.</summary>
internal static class Probes
{
    private const string Ready = "ready";

    public static IReadOnlyList<Operation> Operations { get; } =
    [
        Operation.Get("live", "/healthz", "Whether the process is alive.", _ => new Health("ok", [])) with { Needs = Scope.None },
        Operation.Get("ready", "/readyz", "Whether storage answers and the workers have their partitions; 503 if not.", ReadyAsync)
            with { Needs = Scope.None },
    ];

    public static IServiceCollection AddProbes(this IServiceCollection services)
    {
        services.AddHealthChecks().AddCheck<StorageCheck>("storage", failureStatus: null, [Ready]);
        return services;
    }

    public static void MapProbes(this WebApplication app)
    {
        foreach (var operation in Operations)
            operation.Map(app);
    }

    private static async Task<Health> ReadyAsync(Call call)
    {
        if (call.Service<IHostApplicationLifetime>().ApplicationStopping.IsCancellationRequested)
            throw new RefusedException(StatusCodes.Status503ServiceUnavailable, "Not ready: the process is draining.");
        var report = await call.Service<HealthCheckService>().CheckHealthAsync(check => check.Tags.Contains(Ready), call.Aborted);

        // Anybody may probe, and an exception's message may name hosts and users.
        var failing = report.Entries.Where(check => check.Value.Status == HealthStatus.Unhealthy)
            .Select(check => check.Value.Exception is null ? $"{check.Key}: {check.Value.Description}" : $"{check.Key}: It failed; see the log.")
            .ToList();
        return failing.Count == 0
            ? new Health("ok", [.. report.Entries.Keys])
            : throw new RefusedException(StatusCodes.Status503ServiceUnavailable, $"Not ready. {string.Join(' ', failing)}");
    }

    private sealed class StorageCheck(Database database) : IHealthCheck
    {
        private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            try
            {
                await Task.Run(() => database.Read(session => session.RulesRevision()), cancellationToken).WaitAsync(Patience, cancellationToken);
                return HealthCheckResult.Healthy();
            }
            catch (Exception failure) when (Problems.IsOutage(failure))
            {
                return HealthCheckResult.Unhealthy("The database does not answer.");
            }
        }
    }
}
