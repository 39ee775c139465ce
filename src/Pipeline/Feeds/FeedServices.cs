using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Pipeline.Feeds.Mqtt;
using Survival.Pipeline.Feeds.Polling;

namespace Survival.Pipeline.Feeds;

internal static class FeedServices
{
    /// <summary>
    /// Runs each feed of the section <c>Feeds</c> for as long as the host runs. A wrong setting is refused here, before anything starts.
    /// </summary>
    public static IServiceCollection AddFeeds(this IServiceCollection services, IConfiguration configuration)
    {
        foreach (var settings in configuration.GetSection("Feeds").GetChildren().Select(section => new Settings(section)))
        {
            var feed = new FeedSettings(settings);
            FeedIntake Intake(IServiceProvider provider) => new(
                feed,
                provider.GetRequiredService<FleetStore>(),
                provider.GetRequiredService<IPipeline>(),
                provider.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(FeedServices).Namespace!));

            // AddHostedService would keep only one service of a type.
            if (feed.Url.Scheme is "mqtt" or "mqtts" && new MqttSettings(settings, feed) is var mqtt)
                services.AddSingleton<IHostedService>(provider => new MqttSource(mqtt, Intake(provider)));
            else if (new PollSettings(settings, feed) is var polled)
                services.AddSingleton<IHostedService>(provider => new Poller(polled, Intake(provider)));
        }

        return services;
    }
}
