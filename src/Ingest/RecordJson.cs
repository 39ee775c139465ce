using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest;

/// <summary>Writes records as the JSON that <see cref="MessageReader"/> reads.</summary>
internal static class RecordJson
{
    public static byte[] Write(Reading reading) => Write(reading.Asset, json =>
    {
        json.WriteString("time", reading.Time.UtcDateTime);
        json.WriteStartObject("signals");
        foreach (var (name, value) in reading.Signals)
        {
            // JSON has no such numbers, and the value must arrive to be counted as dropped.
            if (double.IsFinite(value))
                json.WriteNumber(name, value);
            else
                json.WriteString(name, value.ToString(CultureInfo.InvariantCulture));
        }

        json.WriteEndObject();
        if (reading.Events.Count == 0)
            return;
        json.WriteStartObject("events");
        foreach (var (code, count) in reading.Events)
            json.WriteNumber(code, count);
        json.WriteEndObject();
    });

    public static byte[] Write(WorkOrder order) => Write(order.Asset, json =>
    {
        if (order.Action != MaintenanceAction.Void)
        {
            json.WriteString("component", order.Component);
            json.WriteString("time", order.Time.UtcDateTime);
        }

        json.WriteString("action", Words.Of(order.Action));
        if (order.Meter is { } meter)
            json.WriteNumber("meter", meter);
        if (order.Id is not null)
            json.WriteString("id", order.Id);
        if (order.Position is not null)
            json.WriteString("position", order.Position);
    });

    public static byte[] Write(AssetRecord asset) => Write(asset.Asset, json =>
    {
        if (asset.InService is { } inService)
            json.WriteString("inService", inService.UtcDateTime);
        json.WriteStartObject("attributes");
        foreach (var (name, value) in asset.Attributes)
            json.WriteString(name, value);
        json.WriteEndObject();
    });

    private static byte[] Write(string asset, Action<Utf8JsonWriter> writeRest)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Encoder = Json.Options.Encoder }))
        {
            json.WriteStartObject();
            if (asset.Length > 0)
                json.WriteString("asset", asset);
            writeRest(json);
            json.WriteEndObject();
        }

        return bytes.WrittenSpan.ToArray();
    }
}
