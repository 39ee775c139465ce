using Microsoft.Extensions.Configuration;
using Survival.Core;

namespace Survival.Alerts.Webhooks;

/// <summary>One receiver. Many services put a token in the URL, so no message quotes it; nor is this a record, which would print it.</summary>
internal sealed class WebhookSettings(string name, Uri url, IReadOnlyList<byte[]> keys)
{
    private const string SecretPrefix = "whsec_";

    public string Name { get; } = name;

    public Uri Url { get; } = url;

    /// <summary>More than one while a secret is being replaced.</summary>
    public IReadOnlyList<byte[]> Keys { get; } = keys;

    public static List<WebhookSettings> From(IConfiguration configuration) => [.. configuration.GetSection("Webhooks").GetChildren().Select(Read)];

    private static WebhookSettings Read(IConfigurationSection webhook)
    {
        if (webhook.Value is { Length: > 0 })
            throw new InputException($"{webhook.Path} is not a setting. Give each webhook a name, as in Webhooks:cmms:Url and Webhooks:cmms:Secret.");
        if (webhook.GetChildren().FirstOrDefault(setting => setting.Key.ToUpperInvariant() is not ("URL" or "SECRET")) is { } unknown)
            throw new InputException($"{unknown.Path} is not a setting. A webhook has a Url and a Secret.");
        if (!Uri.TryCreate(webhook["Url"], UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            throw Wrong(webhook, "Url", "must be an address that begins with https:// or http://.");

        var secrets = (webhook["Secret"] ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var keys = Array.ConvertAll(secrets, Decode);
        if (keys.Length == 0 || keys.Any(key => key.Length == 0))
            throw Wrong(webhook, "Secret", $"must be {SecretPrefix} and then base64. Make one with: echo {SecretPrefix}$(openssl rand -base64 32)");

        // Configuration ignores case, so the stored progress must too.
        return new WebhookSettings(webhook.Key.ToLowerInvariant(), url, keys);
    }

    /// <returns>Empty for text that is not a secret.</returns>
    private static byte[] Decode(string secret)
    {
        var key = new byte[secret.Length];
        var encoded = secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret;
        return Convert.TryFromBase64String(encoded, key, out var length) ? key[..length] : [];
    }

    private static InputException Wrong(IConfigurationSection webhook, string key, string rule) =>
        new($"The setting {webhook.Path}:{key} (SURVIVAL_WEBHOOKS__{webhook.Key.ToUpperInvariant()}__{key.ToUpperInvariant()}) {rule}");
}
