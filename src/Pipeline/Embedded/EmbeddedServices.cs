using Microsoft.Extensions.DependencyInjection;

namespace Survival.Pipeline.Embedded;

internal static class EmbeddedServices
{
    /// <summary>Runs a pipeline's background work for as long as the host runs. The caller disposes of the pipeline.</summary>
    public static IServiceCollection AddEmbeddedPipeline(this IServiceCollection services, EmbeddedPipeline pipeline) =>
        services.AddSingleton(pipeline).AddHostedService<Sweeper>();
}
