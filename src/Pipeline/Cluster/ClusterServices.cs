using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline.Cluster.Loop;

namespace Survival.Pipeline.Cluster;

internal static class ClusterServices
{
    /// <summary>
    /// Runs a Kafka worker for each of these roles that has one, with a readiness check. The container must hold the <see cref="FleetStore"/>.
    /// </summary>
    public static IServiceCollection AddClusterWorkers(this IServiceCollection services, IEnumerable<string> roles, IConfiguration configuration)
    {
        foreach (var role in roles.Select(Words.Parse<WorkerRole>).OfType<WorkerRole>())
        {
            services.AddKeyedSingleton(
                role, (provider, _) =>
                    new Worker(role, provider.GetRequiredService<FleetStore>(), configuration, provider.GetRequiredService<ILogger<Worker>>()));
            services.AddSingleton<IHostedService>(provider => provider.GetRequiredKeyedService<Worker>(role));
            services.AddHealthChecks().Add(
                new HealthCheckRegistration(
                    Words.Of(role), provider => provider.GetRequiredKeyedService<Worker>(role), failureStatus: null, tags: ["ready"]));
        }

        // Each worker's drain is its own, so they need not wait for each other.
        return services.Configure<HostOptions>(host => host.ServicesStopConcurrently = true);
    }
}
