using System.Text.Json;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds.Confluent;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds;

/// <summary>Decodes the messages of one Kafka or MQTT topic. Bad bytes become rejections and never an exception. For one thread.</summary>
/// <param name="findSchema">Asks the Schema Registry, and gives null for a schema that it lacks. What it throws passes through.</param>
internal sealed class MessageDecoder(FeedFormat format, RecordKind kind, Func<SchemaKey, WriterSchema?>? findSchema = null)
{
    /// <summary>The Kafka header that newer Confluent serializers can put the schema's identity in, instead of before the value.</summary>
    public const string SchemaHeader = "__value_schema_id";

    private readonly Dictionary<FeedFormat, FeedDecoder> _vendors = [];
    private readonly Unframing _unframing = new(findSchema);
    private MessageReader? _own;

    public FleetSettings? Fleet
    {
        get;
        set
        {
            if (!ReferenceEquals(field, value))
                _vendors.Clear();
            field = value;
        }
    }

    /// <summary>Chooses the field of a vendor's format that names the asset.</summary>
    public FileMapping Mapping { get; init; } = new();

    /// <param name="line">The message's offset.</param>
    /// <param name="schemaHeader">The value of <see cref="SchemaHeader"/>, if the message has it.</param>
    public void Read(ReadOnlySpan<byte> message, long line, DateTimeOffset now, RecordBatch into, ReadOnlySpan<byte> schemaHeader = default)
    {
        try
        {
            if (message.Length > Limits.RequestBytes)
                throw new LimitException($"The message is larger than the limit of {Limits.RequestBytes >> 20} MiB.");
            var text = _unframing.TextOf(message, schemaHeader);
            if (format == FeedFormat.Json)
                ReadOwn(text, line, now, into);
            else
                ReadVendor(format, text, line, now, into);
        }
        catch (InputException fault)
        {
            var kept = message.Length > Limits.RecordBytes ? message[..Limits.NameLength] : message;
            var record = kept.Contains((byte)0) || !schemaHeader.IsEmpty ? Convert.ToBase64String(kept) : Cells.NameText.Decode(kept);
            into.Rejections.Add(new Rejection(kind, into.Source, line, fault.Message) { Record = record });
        }
    }

    /// <summary>Our own records pay nothing for recognition: only a message that they reject is looked at again.</summary>
    private void ReadOwn(ReadOnlySpan<byte> text, long line, DateTimeOffset now, RecordBatch into)
    {
        var before = into.Rejections.Count;
        (_own ??= new MessageReader()).Fleet = Fleet;
        _own.Read(text, kind, line, now, into);
        if (into.Rejections.Count == before || into.Rejections[^1].Scope == RejectionScope.Value)
            return;
        if (kind == RecordKind.Telemetry && Recognition.Of(text[..Math.Min(text.Length, 1 << 16)]) is { } vendor)
        {
            into.Rejections.RemoveAt(before);
            ReadVendor(vendor, text, line, now, into);
        }
        else if (ObjectsOfArray(text) is [_, ..] records)
        {
            into.Rejections.RemoveAt(before);
            foreach (var record in records)
                _own.Read(text[record], kind, line, now, into);
        }
    }

    /// <summary>Gateways often gather several records in one message. Empty unless the text is a sound array of objects.</summary>
    private static List<Range> ObjectsOfArray(ReadOnlySpan<byte> text)
    {
        if (text.TrimStart(TextFormats.Space) is not [(byte)'[', ..])
            return [];
        var json = new Utf8JsonReader(text, JsonText.ReaderOptions);
        var objects = new List<Range>();
        try
        {
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.StartObject && objects.Count < FeedDecoder.MostRejections;)
            {
                var start = (int)json.TokenStartIndex;
                json.Skip();
                objects.Add(start..(int)json.BytesConsumed);
            }

            return json.TokenType == JsonTokenType.EndArray && !json.Read() ? objects : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private void ReadVendor(FeedFormat vendor, ReadOnlySpan<byte> text, long line, DateTimeOffset now, RecordBatch into)
    {
        if (!_vendors.TryGetValue(vendor, out var decoder))
            _vendors[vendor] = decoder = new FeedDecoder(vendor, kind, Fleet, Mapping);
        var (before, parts) = (into.Rejections.Count, 0);
        foreach (var part in decoder.Parts(text.ToArray()))
        {
            decoder.Add(part, line, now, into);
            parts++;
            if (into.Rejections.Count - before > FeedDecoder.MostRejections)
                throw new LimitException(FeedDecoder.TooManyRejections);
        }

        if (parts == 0)
            throw new InputException("The record is empty.");
    }
}
