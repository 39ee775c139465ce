using System.Globalization;
using System.Text.Json;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.SystemTextJson;
using Survival.Contracts;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Alerts;

/// <summary>An event of the outbox as the sinks send it. Every attempt, at every sink, has the same id and the same bytes.</summary>
/// <param name="Ordinal">The event's place among its alert's events, from 1.</param>
internal sealed record AlertMessage(AlertEvent Event, long Ordinal)
{
    public const string ContentType = "application/cloudevents+json";

    private static readonly Uri Source = new("/survival", UriKind.Relative);
    private static readonly JsonEventFormatter Formatter = new(Json.Options, default(JsonDocumentOptions));

    public Alert Alert => Event.Alert;

    /// <summary>The alert's own id for its first event. Its clearing, or its reopening, must not be dropped as a repeat of that.</summary>
    public string Id => Ordinal == 1 ? Alert.Id : StableId.Of(Alert.Id, Ordinal.ToString(CultureInfo.InvariantCulture));

    /// <summary>Structured-mode JSON.</summary>
    public byte[] ToCloudEvent()
    {
        var cloudEvent = new CloudEvent
        {
            Id = Id,
            Source = Source,
            Type = Event.Type,
            Subject = Alert.Asset,
            Time = Event.Time,
            DataContentType = "application/json",
            Data = Alert,
        };

        // The sequence extension compares sequences as text, hence the leading zeros.
        cloudEvent["sequence"] = Event.Number.ToString("D19", CultureInfo.InvariantCulture);
        return Formatter.EncodeStructuredModeMessage(cloudEvent, out _).ToArray();
    }
}
