using Survival.Ingest.Feeds;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>The settings of a feed that is fetched over HTTP.</summary>
internal sealed class PollSettings
{
    public PollSettings(Settings settings, FeedSettings feed)
    {
        if (feed.Format is not (FeedFormat.Iso15143 or FeedFormat.Rfms))
        {
            throw settings.Wrong(
                "Format", "must be iso15143 or rfms for an HTTP address. Other formats are sent to Survival, by POST, Kafka or MQTT.");
        }

        var isIso = feed.Format == FeedFormat.Iso15143;
        settings.AllowOnly([.. FeedSettings.Keys, "Interval", "Backfill", .. isIso ? ["FaultsUrl"] : Array.Empty<string>(), .. Credentials.Keys]);
        (Credentials, Backfill) = (new Credentials(settings), settings.Duration("Backfill"));

        // ISO 15143-3 servers commonly allow each page once in 15 minutes.
        Interval = settings.Duration("Interval") ?? TimeSpan.FromMinutes(isIso ? 15 : 5);
        if (Interval > TimeSpan.FromDays(7))
            throw settings.Wrong("Interval", "must be at most 7d.");
        if (settings.Address("FaultsUrl", "https", "http") is { } faults)
        {
            FaultsUrl = HostClient.HaveOneOrigin(faults, feed.Url)
                ? faults.OriginalString
                : throw settings.Wrong("FaultsUrl", "must be on the host of Url.");
            if (FaultSeries.UnknownField(FaultsUrl) is { } unknown)
                throw settings.Wrong("FaultsUrl", $"has the field {unknown}. The fields are {string.Join(", ", FaultSeries.Fields)}.");
        }
    }

    public Credentials Credentials { get; }

    /// <summary>From the end of one poll to the start of the next.</summary>
    public TimeSpan Interval { get; }

    /// <summary>How far back the first poll reaches.</summary>
    public TimeSpan? Backfill { get; }

    /// <summary>The address of one machine's fault codes, with fields in braces.</summary>
    public string? FaultsUrl { get; }
}
