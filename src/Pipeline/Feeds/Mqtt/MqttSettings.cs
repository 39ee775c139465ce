using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;

namespace Survival.Pipeline.Feeds.Mqtt;

/// <summary>The settings of a feed that is subscribed to at an MQTT broker.</summary>
internal sealed class MqttSettings
{
    /// <summary>How many messages the broker may send ahead of our acknowledgements. They share one commit.</summary>
    public const ushort MostInFlight = 1000;

    private static readonly string[] TlsKeys = ["CaFile", "CertificateFile", "KeyFile"];

    public MqttSettings(Settings settings, FeedSettings feed)
    {
        settings.AllowOnly([.. FeedSettings.Keys, "Topics", "Kind", "Username", "Password", "ClientId", "Version", .. TlsKeys]);
        Topics = settings.List("Topics") is { Count: > 0 } topics
            ? topics
            : throw settings.Wrong("Topics", "is missing. Name the topics, such as fleet/+/telemetry.");
        Kind = Words.Parse<RecordKind>(settings["Kind"] ?? "telemetry") ?? throw settings.Wrong("Kind", "must be telemetry, maintenance or assets.");
        if (Kind == RecordKind.Maintenance && feed.Format != FeedFormat.Json)
            throw settings.Wrong("Kind", "cannot be maintenance for a vendor's format, which has no work orders.");
        if (settings["Password"] is not null && settings["Username"] is null)
            throw settings.Wrong("Username", "is missing, although there is a Password.");

        // The broker keeps the session under this id, with all that is not yet acknowledged, while no replica is connected.
        var isSecure = feed.Url.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(feed.Url.IdnHost, feed.Url.Port > 0 ? feed.Url.Port : isSecure ? 8883 : 1883)
            .WithClientId(settings["ClientId"] ?? $"survival-{feed.Name.ToLowerInvariant()}")
            .WithCleanSession(false)
            .WithTimeout(TimeSpan.FromSeconds(30));
        options = settings["Version"] switch
        {
            null or "5" or "5.0" =>
                options.WithProtocolVersion(MqttProtocolVersion.V500).WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(MostInFlight),
            "3.1.1" => options.WithProtocolVersion(MqttProtocolVersion.V311),
            _ => throw settings.Wrong("Version", "must be 5 or 3.1.1."),
        };
        if (settings["Username"] is { } user)
            options.WithCredentials(user, settings["Password"]);
        if (isSecure)
            options.WithTlsOptions(Tls(settings, feed.Url.IdnHost));
        else if (TlsKeys.FirstOrDefault(key => settings[key] is not null) is { } unused)
            throw settings.Wrong(unused, "needs a Url that begins with mqtts://.");
        Client = options.Build();
    }

    public IReadOnlyList<string> Topics { get; }

    public RecordKind Kind { get; }

    public MqttClientOptions Client { get; }

    private static MqttClientTlsOptions Tls(Settings settings, string host)
    {
        // A private authority seldom publishes revocations, and HTTPS clients do not ask for them either.
        var tls = new MqttClientTlsOptionsBuilder().UseTls().WithTargetHost(host).WithRevocationMode(X509RevocationMode.NoCheck);
        var key = "CaFile";
        try
        {
            if (settings[key] is { } authorities)
            {
                var chain = new X509Certificate2Collection();
                chain.ImportFromPemFile(authorities);
                tls.WithTrustChain(chain.Count > 0 ? chain : throw settings.Wrong(key, "has no certificate in PEM."));
            }

            if (settings[key = "CertificateFile"] is { } certificate)
                tls.WithClientCertificates([X509Certificate2.CreateFromPemFile(certificate, settings["KeyFile"])]);
            return tls.Build();
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw settings.Wrong(key, $"cannot be read as PEM: {unreadable.Message}");
        }
    }
}
