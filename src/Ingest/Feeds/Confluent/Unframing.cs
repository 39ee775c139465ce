using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds.Confluent;

/// <summary>Takes Confluent's framing off a message, and turns Avro into the JSON that the decoders read. For one thread.</summary>
internal sealed class Unframing(Func<SchemaKey, WriterSchema?>? findSchema)
{
    private readonly AvroJson _avro = new();

    /// <summary>Valid until the next call. No JSON or XML begins with the byte 0 or 1, so a message without framing is given back as it is.</summary>
    public ReadOnlySpan<byte> TextOf(ReadOnlySpan<byte> message, ReadOnlySpan<byte> header)
    {
        if (message.IsEmpty || SchemaKey.Read(header.IsEmpty ? message : header) is not { } key)
            return message;
        var value = header.IsEmpty ? message[key.Length..] : message;

        // JSON explains itself, so it keeps flowing without a registry.
        if (value.Trim(TextFormats.Space) is [(byte)'{', .. var inner, (byte)'}'] && inner.TrimStart(TextFormats.Space) is [(byte)'"', ..])
            return value;
        if (findSchema is null)
            throw new InputException($"The message is not JSON. If it is Avro with schema {key} of a Schema Registry, set SchemaRegistry:Url.");
        return findSchema(key) switch
        {
            null => throw new InputException($"The Schema Registry has no schema {key}. Check that the producer uses the same registry."),
            { Fault: { } fault } => throw new InputException($"Schema {key} {fault}"),
            { Avro: { } schema } => _avro.Convert(value, schema),
            _ => value,
        };
    }
}
