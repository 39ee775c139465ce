using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Avro;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds.Confluent;

/// <summary>
/// Writes an Avro value as plain JSON: unions without their tags, times in ISO 8601 and decimals as numbers. The library's own reader is
/// not used because it allocates whatever a length claims, and recurses without limit. For one thread.
/// </summary>
internal sealed class AvroJson
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Convert(ReadOnlySpan<byte> value, Schema schema)
    {
        if (value.Length > Limits.RecordBytes)
            throw new LimitException(ByteWindow.Oversized);
        _buffer.ResetWrittenCount();
        var input = new AvroInput(value);
        using (var json = new Utf8JsonWriter(_buffer))
            Write(ref input, schema, json);
        return input.IsAtEnd ? _buffer.WrittenSpan : throw AvroInput.Mismatch("bytes are left over");
    }

    private static void Write(ref AvroInput input, Schema schema, Utf8JsonWriter json)
    {
        // Nulls and empty records take no bytes, so only the output bounds an array of them.
        if (json.BytesCommitted + json.BytesPending > Limits.RecordBytes)
            throw new LimitException(ByteWindow.Oversized);
        if (json.CurrentDepth > Limits.JsonDepth)
            throw new LimitException(JsonSplitter.TooDeep);
        switch (schema)
        {
            case RecordSchema record:
                json.WriteStartObject();
                foreach (var field in record.Fields)
                {
                    json.WritePropertyName(field.Name);
                    Write(ref input, field.Schema, json);
                }

                json.WriteEndObject();
                break;
            case ArraySchema array:
                json.WriteStartArray();
                WriteItems(ref input, array.ItemSchema, json, haveKeys: false);
                json.WriteEndArray();
                break;
            case MapSchema map:
                json.WriteStartObject();
                WriteItems(ref input, map.ValueSchema, json, haveKeys: true);
                json.WriteEndObject();
                break;
            case UnionSchema union:
                Write(ref input, union[input.Index(union.Count)], json);
                break;
            case EnumSchema symbols:
                json.WriteStringValue(symbols[input.Index(symbols.Count)]);
                break;
            case FixedSchema fixedSize:
                json.WriteBase64StringValue(input.Take(fixedSize.Size));
                break;
            case LogicalSchema logical:
                WriteLogical(ref input, logical, json);
                break;
            default:
                WritePrimitive(ref input, schema.Tag, json);
                break;
        }
    }

    private static void WriteItems(ref AvroInput input, Schema schema, Utf8JsonWriter json, bool haveKeys)
    {
        for (long count; (count = input.BlockCount()) > 0;)
        {
            for (; count > 0; count--)
            {
                if (haveKeys)
                    json.WritePropertyName(Text(ref input));
                Write(ref input, schema, json);
            }
        }
    }

    private static void WritePrimitive(ref AvroInput input, Schema.Type type, Utf8JsonWriter json)
    {
        switch (type)
        {
            case Schema.Type.Boolean:
                json.WriteBooleanValue(input.Take(1)[0] != 0);
                break;
            case Schema.Type.Int or Schema.Type.Long:
                json.WriteNumberValue(input.Long());
                break;
            case Schema.Type.Float:
                WriteReal(BinaryPrimitives.ReadSingleLittleEndian(input.Take(4)), json);
                break;
            case Schema.Type.Double:
                WriteReal(BinaryPrimitives.ReadDoubleLittleEndian(input.Take(8)), json);
                break;
            case Schema.Type.String:
                json.WriteStringValue(Text(ref input));
                break;
            case Schema.Type.Bytes:
                json.WriteBase64StringValue(input.Bytes());
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }

    private static void WriteLogical(ref AvroInput input, LogicalSchema schema, Utf8JsonWriter json)
    {
        var (name, under) = (schema.LogicalTypeName, schema.BaseSchema);
        (long Times, long Per)? ticks = under.Tag is not (Schema.Type.Int or Schema.Type.Long) ? null : name switch
        {
            "date" => (TimeSpan.TicksPerDay, 1),
            "timestamp-millis" or "local-timestamp-millis" => (TimeSpan.TicksPerMillisecond, 1),
            "timestamp-micros" or "local-timestamp-micros" => (TimeSpan.TicksPerMicrosecond, 1),
            "timestamp-nanos" or "local-timestamp-nanos" => (1, TimeSpan.NanosecondsPerTick),
            _ => null,
        };
        if (ticks is var (times, per))
        {
            var time = DateTime.UnixEpoch.Ticks + ((Int128)input.Long() * times / per);
            var zone = name.StartsWith("timestamp", StringComparison.Ordinal) ? DateTimeKind.Utc : DateTimeKind.Unspecified;
            json.WriteStringValue(new DateTime((long)Int128.Clamp(time, 0, DateTime.MaxValue.Ticks), zone));
        }
        else if (name == "decimal" && under.Tag is Schema.Type.Bytes or Schema.Type.Fixed)
        {
            var digits = under is FixedSchema fixedSize ? input.Take(fixedSize.Size) : input.Bytes();
            var scale = int.TryParse(schema.GetProperty("scale")?.Trim('"'), CultureInfo.InvariantCulture, out var given) ? given : 0;
            WriteReal((double)new BigInteger(digits, isUnsigned: false, isBigEndian: true) / Math.Pow(10, scale), json);
        }
        else
        {
            Write(ref input, under, json);
        }
    }

    /// <summary>In the fewest digits of its own width, so that the float 91.3 stays 91.3.</summary>
    private static void WriteReal<T>(T number, Utf8JsonWriter json)
        where T : IFloatingPointIeee754<T>
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        if (T.IsFinite(number))
            json.WriteRawValue(text, skipInputValidation: true);
        else
            json.WriteStringValue(text);
    }

    private static ReadOnlySpan<byte> Text(scoped ref AvroInput input) =>
        input.Bytes() is var text && System.Text.Unicode.Utf8.IsValid(text) ? text : throw AvroInput.Mismatch("a string is not UTF-8");
}
