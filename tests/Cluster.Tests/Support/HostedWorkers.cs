using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Survival.Pipeline;
using Survival.Pipeline.Cluster;

namespace Survival.Cluster.Tests.Support;

/// <summary>The workers inside the test's own process, where it can set their clock and listen to their spans.</summary>
internal sealed class HostedWorkers : IAsyncDisposable
{
    private readonly IHost _host;

    public HostedWorkers(TestCluster cluster, TimeProvider? clock = null, string roles = "ingest,aggregator,scorer")
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton(new FleetStore(cluster.Store.Database, clock ?? TimeProvider.System))
            .AddClusterWorkers(roles.Split(','), cluster.Configuration);
        _host = builder.Build();
        _host.Start();
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }
}
