using System.Text.Json;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds;

/// <summary>Tells a vendor's format from the first document's names. It asks for nested ones, which no flat export of a table has.</summary>
internal static class Recognition
{
    private const int MostNames = 2000;
    private const int MostBrokenLines = 3;

    public static FeedFormat? Of(ReadOnlySpan<byte> head)
    {
        var text = head.TrimStart(TextFormats.Space);
        if (text is [(byte)'<', ..])
        {
            return text.IndexOf("EquipmentHeader"u8) >= 0 || text.IndexOf("iso/15143"u8) >= 0 || text.IndexOf("<Fleet"u8) >= 0
                ? FeedFormat.Iso15143
                : null;
        }

        if (text.StartsWith("//"u8) || text.StartsWith("```"u8))
            text = text[(text.IndexOf((byte)'\n') + 1)..].TrimStart(TextFormats.Space);
        text = JsonText.Repair(text) ?? text;
        for (var tries = 0; tries < MostBrokenLines && text is [(byte)'{' or (byte)'[', ..]; tries++)
        {
            try
            {
                return OfJson(text);
            }
            catch (Exception broken) when (broken is JsonException or InvalidOperationException)
            {
                text = text.IndexOf("\n{"u8) is >= 0 and var next ? text[(next + 1)..] : [];
            }
        }

        return null;
    }

    private static FeedFormat? OfJson(ReadOnlySpan<byte> text)
    {
        var json = new Utf8JsonReader(text, isFinalBlock: false, new JsonReaderState(JsonText.ReaderOptions));
        var top = text[0] == '[' ? 2 : 1;
        var (parent, seen) = ("", new HashSet<string>());
        for (var names = 0; names < MostNames && json.Read() && !(json.TokenType == JsonTokenType.EndObject && json.CurrentDepth < top);)
        {
            if (json.TokenType != JsonTokenType.PropertyName)
                continue;
            if (json.CurrentDepth == top && (json.ValueTextEquals("asset"u8) || json.ValueTextEquals("signals"u8)))
                return null;
            names++;
            var (name, depth) = (json.GetString()!.ToLowerInvariant(), json.CurrentDepth);
            var isNested = json.Read() && json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
            parent = depth == top ? name : parent;
            seen.Add(depth == top ? name + (isNested ? "/" : "") : $"{parent}/{name}");
            if (isNested && name == "equipmentheader")
                return FeedFormat.Iso15143;
            if (isNested && name is "vehiclestatusresponse" or "vehiclestatuses" or "vehiclepositionresponse")
                return FeedFormat.Rfms;
        }

        if (seen.Overlaps(["device/uniqueid", "position/attributes"])
            && seen.Overlaps(["position/fixtime", "position/devicetime", "event/eventtime"]))
            return FeedFormat.Traccar;
        if (seen.IsSupersetOf(["vin", "createddatetime", "triggertype/"]) || seen.IsSupersetOf(["error", "error_description"]))
            return FeedFormat.Rfms;
        var isPage = (seen.Contains("links/rel") && seen.Any(name => name == "equipment/" || name.EndsWith("/datetime", StringComparison.Ordinal)))
            || seen.IsSupersetOf(["equipment/", "snapshottime"]) || seen.IsSupersetOf(["fleet/equipment", "fleet/snapshottime"]);
        return isPage ? FeedFormat.Iso15143 : null;
    }
}
