using System.Text;
using System.Text.Json;
using Survival.Core;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>JSON objects as rows under a header of all their keys. A nested object's keys become columns such as <c>engine.hours</c>.</summary>
internal sealed class JsonRows(Content content, List<string> keys, ReadOptions options) : IRows
{
    private const int MostKeys = 2 * Limits.SignalsPerAsset;
    private readonly JsonSplitter _records = new(content, options);
    private readonly Dictionary<string, (string Text, bool IsNumber)> _cells = [];
    private bool _begun;

    /// <summary>Any record may bring a new key, so this reads them all.</summary>
    public static List<string> Keys(Content content, ReadOptions options)
    {
        using var rows = new JsonRows(content, [], options);
        var keys = new OrderedDictionary<string, bool>();
        while (rows._records.Read())
        {
            if (rows.Flatten() is not null)
                continue;
            foreach (var key in rows._cells.Keys)
                keys.TryAdd(key, true);
            if (keys.Count > MostKeys)
                throw new LimitException(
                    $"{options.Source} has more keys than the limit of {Limits.SignalsPerAsset:N0} signals and event codes an asset.");
        }

        return [.. keys.Keys];
    }

    public bool Read(Row row)
    {
        row.Clear();
        if (!_begun)
        {
            keys.ForEach(key => row.Add(key));
            row.Line = 0;
            return _begun = true;
        }

        if (!_records.Read())
            return false;
        (row.Fault, row.Line, row.Original) = (Flatten(), _records.Line, _records.Record);
        row.Fault ??= _cells.Count == 0 ? "The record is empty." : null;
        foreach (var key in keys)
        {
            var (text, isNumber) = _cells.GetValueOrDefault(key, ("", false));
            row.Add(Encoding.UTF8.GetBytes(text), isNumber);
        }

        return true;
    }

    public void Dispose() => _records.Dispose();

    private string? Flatten()
    {
        _cells.Clear();
        if (_records.Fault is { } fault)
            return fault;
        try
        {
            using var record = JsonDocument.Parse(JsonText.Repair(_records.Record.Span) ?? _records.Record, JsonText.DocumentOptions);
            if (record.RootElement.ValueKind != JsonValueKind.Object)
                return JsonText.NotAnObject;
            Flatten(record.RootElement, "");
            return null;
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            return JsonText.Explain(broken);
        }
    }

    private void Flatten(JsonElement record, string prefix)
    {
        foreach (var property in record.EnumerateObject())
        {
            var (key, value) = (prefix + property.Name[..Math.Min(property.Name.Length, Limits.NameLength + 1)], property.Value);
            if (value.ValueKind == JsonValueKind.Object)
                Flatten(value, key is "signals" or "attributes" ? "" : key + ".");
            else if (value.ValueKind == JsonValueKind.Array)
                _cells.TryAdd(key, (string.Join(';', value.EnumerateArray()), false));
            else if (value.ValueKind != JsonValueKind.Null)
                _cells.TryAdd(key,
                    (value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText(), value.ValueKind == JsonValueKind.Number));
        }
    }
}
