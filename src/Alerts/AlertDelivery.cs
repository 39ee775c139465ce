using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Alerts.Bus;
using Survival.Alerts.Kafka;
using Survival.Alerts.Webhooks;
using Survival.Core;

namespace Survival.Alerts;

internal static class AlertDelivery
{
    /// <summary>Runs a relay for each sink that the configuration names. The container must hold a Database and a TimeProvider.</summary>
    /// <exception cref="InputException">A sink's settings are wrong.</exception>
    public static IServiceCollection AddAlertDelivery(this IServiceCollection services, IConfiguration configuration)
    {
        services.TryAddSingleton<DeliveryTelemetry>();
        if (KafkaSinkSettings.From(configuration) is { } kafka)
            services.AddRelay(provider => new KafkaSink(kafka, provider.GetRequiredService<ILogger<KafkaSink>>()));

        if (RabbitMqSettings.From(configuration) is { } rabbitMq)
            services.AddRelay(provider => BusSink.OnRabbitMq(rabbitMq, provider.GetRequiredService<ILoggerFactory>()));

        if (WantsMemoryBus(configuration))
            services.AddRelay(provider => BusSink.InMemory(new AlertLog(provider.GetRequiredService<ILogger<AlertLog>>()).Subscribe));

        foreach (var webhook in WebhookSettings.From(configuration))
            services.AddRelay(provider => new WebhookSink(webhook, provider.GetRequiredService<TimeProvider>()));
        return services;
    }

    private static bool WantsMemoryBus(IConfiguration configuration) => configuration["MemoryBus"] switch
    {
        null or "" => false,
        var word when bool.TryParse(word, out var wanted) => wanted,
        _ => throw new InputException("The setting MemoryBus (SURVIVAL_MEMORYBUS) must be true or false."),
    };

    // AddHostedService would keep only the first service of a type.
    private static void AddRelay(this IServiceCollection services, Func<IServiceProvider, IAlertSink> sink) =>
        services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<RelayService>(provider, sink(provider)));
}
