namespace Survival.Core;

/// <summary>The operator's own librdkafka settings, which apply to every Kafka client of ours.</summary>
internal static class KafkaClientSettings
{
    public const string Section = "KafkaClient";

    /// <summary>Gives them librdkafka's names. The name of an environment variable cannot hold a dot.</summary>
    public static IEnumerable<(string Name, string Value)> Of(IEnumerable<KeyValuePair<string, string?>> section) => section
        .Where(setting => !string.IsNullOrEmpty(setting.Value))
        .Select(setting => (setting.Key.Replace('_', '.').ToLowerInvariant(), setting.Value!));

    /// <summary>Builds a client, whose settings librdkafka checks only now.</summary>
    public static T Checked<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception mistake) when (mistake is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The {Section} settings are wrong: {mistake.Message}", mistake);
        }
    }
}
