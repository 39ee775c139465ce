using Microsoft.Extensions.Configuration;
using Survival.Pipeline;

namespace Survival.Web.Hosting;

/// <summary>The work that a process can take on.</summary>
internal enum Role
{
    Ingest,
    Aggregator,
    Scorer,
    Alerts,
    Web,
}

/// <summary>What one process of the service is made of. The caller disposes of the store and the pipeline, after the host.</summary>
/// <param name="Store">Its clock is every "now" of the fleet.</param>
internal sealed record ServiceOptions(FleetStore Store, IPipeline Pipeline, IConfiguration Configuration)
{
    public IReadOnlySet<Role> Roles { get; init; } = Enum.GetValues<Role>().ToHashSet();

    /// <summary>Addresses separated by semicolons. Without them, the setting Urls applies.</summary>
    public string? Urls { get; init; }

    /// <summary>Whether it answers anything but probes and metrics.</summary>
    public bool ServesFleet => Roles.Contains(Role.Web) || Roles.Contains(Role.Ingest);
}
