using System.Text;
using System.Text.Json;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Records;

/// <summary>A file or request of JSON records, each read as a message of its own.</summary>
internal sealed class JsonRecords(Content content, RecordKind kind, ReadOptions options) : IRecords
{
    private const int RecordsJudged = 20;
    private static readonly string[] OwnKeys = ["asset", "time", "component", "action", "meter", "id", "position", "inService", "attributes"];

    private readonly JsonSplitter _records = new(content, options);
    private readonly MessageReader _messages = new(options.Fleet) { FileMapping = options.Mapping };

    /// <summary>Whether the records have our own shape. Others are an export of some table, and are read as one.</summary>
    public static bool AreMessages(Content content, RecordKind kind, ReadOptions options)
    {
        using var records = new JsonSplitter(content, options);
        var (own, foreign) = (0, 0);
        for (var judged = 0; judged < RecordsJudged && records.Read(); judged++)
        {
            try
            {
                using var record = JsonDocument.Parse(JsonText.Repair(records.Record.Span) ?? records.Record, JsonText.DocumentOptions);
                var keys = record.RootElement.EnumerateObject().ToList();
                if (kind == RecordKind.Telemetry && keys.Any(key =>
                    Spelling.Key(key.Name) is "signals" or "events" && key.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array))
                    return true;
                if (keys.All(IsOwn))
                    own++;
                else
                    foreign++;
            }
            catch (Exception broken) when (broken is JsonException or InvalidOperationException)
            {
                // It says nothing of the shape, and is rejected when it is read.
            }
        }

        return foreign == 0 && (own == 0 || options.Mapping.Map.Count + options.Mapping.Set.Count + options.Mapping.Actions.Count == 0);
    }

    public bool ReadInto(RecordBatch batch)
    {
        if (!_records.Read())
            return false;
        if (_records.Fault is { } fault)
            batch.Rejections.Add(MessageReader.Rejected(_records.Record.Span, kind, _records.Line, options.Source, fault));
        else
            _messages.Read(_records.Record.Span, kind, _records.Line, options.Now, batch);
        return true;
    }

    public void Dispose() => _records.Dispose();

    /// <summary>A date such as 01/02/2026 needs the rest of the file to be understood.</summary>
    private static bool IsOwn(JsonProperty key) => OwnKeys.Contains(key.Name) && (key.Name is not ("time" or "inService")
        || DateText.Date(Encoding.UTF8.GetBytes(key.Value.ToString())) is not { Order: null });
}
