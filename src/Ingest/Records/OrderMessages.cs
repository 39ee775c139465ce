using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Records;

/// <summary>Parses one JSON work order or asset. These are few, so clarity counts for more than speed.</summary>
internal sealed class OrderMessages(RecordKind kind, FleetSettings? fleet, FileMapping mapping)
{
    private readonly JsonFields _fields = new(fleet, mapping);
    private readonly ActionWords _words = new(mapping);

    /// <summary>The asset of the last message, if it had a sound one.</summary>
    public string? Asset { get; private set; }

    /// <summary>Adds the record, or gives the reason not to. The caller catches broken JSON.</summary>
    public string? Read(ReadOnlySpan<byte> message, long line, long now, RecordBatch batch)
    {
        Asset = null;
        using var document = JsonDocument.Parse(message.ToArray(), JsonText.DocumentOptions);
        if (document.RootElement.ValueKind != JsonValueKind.Object)
            return JsonText.NotAnObject;

        var (values, others) = (new Dictionary<string, string>(), new List<JsonProperty>());
        foreach (var property in document.RootElement.EnumerateObject().OrderBy(property => !Vocabulary.Fields(kind).Contains(property.Name)))
        {
            var field = FieldOf(property.Name);
            if (field is not null && property.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array && field == property.Name)
                return $"The {field} must be one value, not a list or an object.";
            if (field is null || values.ContainsKey(field))
                others.Add(property);
            else if (Text(property.Value) is { Length: > 0 } text)
                values[field] = text;
        }

        foreach (var (field, constant) in mapping.Set)
            values.TryAdd(field, constant);
        var asset = values.GetValueOrDefault(Vocabulary.Asset, "");
        Asset = RecordChecks.Name(asset, Vocabulary.Asset) is null ? asset : null;
        return kind == RecordKind.Assets ? AddAsset(asset, values, others, line, batch) : AddOrder(asset, values, line, now, batch);
    }

    private static string? Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.String => NameText.Clean(value.GetString()!),
        JsonValueKind.Number => NameText.OfNumber(JsonMarshal.GetRawUtf8Value(value)),
        _ => value.GetRawText(),
    };

    /// <summary>One message cannot show whether an order number is unique, so only "id" or a mapped key is the id.</summary>
    private string? FieldOf(string key) => Vocabulary.FieldOf(key, kind, mapping) switch
    {
        Vocabulary.Id when Spelling.Key(key) != Vocabulary.Id && !mapping.Map.ContainsKey(Vocabulary.Id) => null,
        var field => field is not null && Vocabulary.Fields(kind).Contains(field) ? field : null,
    };

    private string? AddOrder(string asset, Dictionary<string, string> values, long line, long now, RecordBatch batch)
    {
        var word = values.GetValueOrDefault(Vocabulary.Action, "");
        if (_words.Meaning(word) is not { } meaning)
            return ActionWords.Unknown(word);
        if (meaning == ActionWords.Ignore)
            return null;

        var order = new WorkOrder("", "", default, Words.Parse<MaintenanceAction>(meaning)!.Value) { Id = values.GetValueOrDefault(Vocabulary.Id) };
        if (order.Action != MaintenanceAction.Void)
        {
            var when = $"{values.GetValueOrDefault(Vocabulary.Date)} {values.GetValueOrDefault(Vocabulary.Time)}";
            when = values.TryGetValue(Vocabulary.Time, out var whole) && DateText.TimeOfDay(Encoding.UTF8.GetBytes(whole)) is null ? whole : when;
            if (_fields.Time(Encoding.UTF8.GetBytes(when), Vocabulary.Time, out var time) is { } fault)
                return RecordChecks.Name(asset, Vocabulary.Asset) ?? fault;
            double meter = double.NaN;
            if (values.TryGetValue(Vocabulary.Meter, out var shown) && shown != "NaN"
                && !NumberText.TryPlain(Encoding.UTF8.GetBytes(shown), NumberText.Point, out meter))
                return $"The meter {Spelling.Quote(shown)} is not a number. Correct it or leave it out.";
            var component = values.GetValueOrDefault(Vocabulary.Component, "");
            component = PartNames.Component(component, fleet) ?? component;
            order = order with
            {
                Asset = asset,
                Component = component,
                Time = Ticks.ToTime(time.Earlier),
                Meter = double.IsNaN(meter) ? null : meter,
                Position = values.TryGetValue(Vocabulary.Position, out var position) ? PartNames.Position(position, component, fleet) : null,
            };
        }

        if (RecordChecks.Of(order, now) is { } reason)
            return reason;
        batch.WorkOrders.Add(new Located<WorkOrder>(order, line));
        return null;
    }

    private string? AddAsset(string name, Dictionary<string, string> values, List<JsonProperty> others, long line, RecordBatch batch)
    {
        (long Earlier, long Later) time = default;
        if (values.TryGetValue(Vocabulary.InService, out var date)
            && _fields.Time(Encoding.UTF8.GetBytes(date), "date in service", out time) is { } fault)
            return fault;
        if (others.Any(other => other is { Name: "attributes", Value.ValueKind: not (JsonValueKind.Object or JsonValueKind.Null) }))
            return "The attributes must be an object of names and values, such as {\"model\":\"793F\"}.";

        var attributes = new Dictionary<string, string>();
        foreach (var attribute in others.SelectMany(other =>
            other is { Name: "attributes", Value.ValueKind: JsonValueKind.Object } ? [.. other.Value.EnumerateObject()] : new[] { other }))
        {
            if (Text(attribute.Value) is { Length: > 0 } text)
                attributes.TryAdd(NameText.Clean(attribute.Name), text);
        }

        var asset = new AssetRecord(name) { InService = date is null ? null : Ticks.ToTime(time.Earlier), Attributes = attributes };
        if (RecordChecks.Of(asset) is { } reason)
            return reason;
        batch.Assets.Add(new Located<AssetRecord>(asset, line));
        return null;
    }
}
