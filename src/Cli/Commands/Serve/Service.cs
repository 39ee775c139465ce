using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Survival.Alerts;
using Survival.Core;
using Survival.Pipeline.Cluster;
using Survival.Pipeline.Embedded;
using Survival.Pipeline.Feeds;
using Survival.Pipeline.Refitting;
using Survival.Web.Hosting;

namespace Survival.Cli.Commands.Serve;

/// <summary>Puts the host together with the workers of its roles, for <c>serve</c> and <c>demo</c>.</summary>
internal static class Service
{
    public static readonly Option<string> Urls = new("--urls")
    {
        Description = $"Where to listen; semicolons separate several addresses. [default: {Addresses.Default}]",
        HelpName = "address",
        Validators =
        {
            result =>
            {
                if (result.Tokens is [var given] && !given.Value.Split([';', ','], StringSplitOptions.TrimEntries).All(Addresses.IsAddress))
                    result.AddError($"'{given.Value}' is not an address to listen on. Write --urls as {Addresses.Default}, without a path.");
            },
        },
    };

    /// <summary>Returns once it is listening. Dispose of the host before the fleet.</summary>
    /// <param name="roles">Null for all.</param>
    public static Task<WebApplication> StartAsync(OpenFleet fleet, string? urls, IReadOnlySet<Role>? roles = null)
    {
        var options = new ServiceOptions(fleet.Store, fleet.Pipeline, fleet.Configuration) { Urls = urls };
        options = options with { Roles = roles ?? options.Roles };
        return ServiceHost.StartAsync(options, services => AddWorkers(services, options));
    }

    /// <summary>The addresses as bound, so with the port that was picked for port 0.</summary>
    public static IEnumerable<string> AddressesOf(WebApplication app) => app.Urls.Select(url => url + Addresses.PathBase(app.Configuration));

    private static void AddWorkers(IServiceCollection services, ServiceOptions options)
    {
        var (roles, configuration) = (options.Roles, options.Configuration);
        if (options.Pipeline is EmbeddedPipeline embedded && (roles.Contains(Role.Aggregator) || roles.Contains(Role.Scorer)))
            services.AddEmbeddedPipeline(embedded);
        if (options.Pipeline is ClusterPipeline)
            services.AddClusterWorkers(roles.Select(Words.Of), configuration);

        // A cluster has a CronJob for it, unless it is given a schedule.
        if (roles.Contains(Role.Scorer) && (options.Pipeline is EmbeddedPipeline || configuration["Refit:Schedule"] is { Length: > 0 }))
            services.AddNightlyRefit(configuration);
        if (roles.Contains(Role.Ingest))
            services.AddFeeds(configuration);
        if (roles.Contains(Role.Alerts))
            services.AddAlertDelivery(configuration);
    }
}
