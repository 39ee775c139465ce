using System.Text;
using Avro;
using Avro.Generic;
using Avro.IO;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Confluent;
using static Survival.Ingest.Tests.Feeds.Decoded;

namespace Survival.Ingest.Tests.Feeds;

/// <summary>The Avro in these tests is written by Apache's library, and read by ours.</summary>
public class ConfluentTests
{
    internal const string ReadingSchema = """
        {"type":"record","name":"Reading","fields":[
          {"name":"asset","type":"string"},{"name":"time","type":{"type":"long","logicalType":"timestamp-micros"}},
          {"name":"signals","type":{"type":"map",
            "values":["null","double","float","long","boolean",{"type":"bytes","logicalType":"decimal","precision":9,"scale":2}]}},
          {"name":"events","type":{"type":"array","items":{"type":"enum","name":"Code","symbols":["overload","stall"]}}},
          {"name":"previous","type":["null","Reading"]}]}
        """;

    private static readonly byte[] Frame = [0, 0, 0, 1, 2];

    internal static MessageDecoder Decoder(string schema, string? type = null) =>
        new(FeedFormat.Json, RecordKind.Telemetry, key => key.Id == 258 || key.Guid is not null ? WriterSchema.Parse(type, schema, []) : null);

    internal static byte[] Encode(string asset, DateTime time, Dictionary<string, object?> signals, params string[] events)
    {
        var schema = (RecordSchema)Schema.Parse(ReadingSchema);
        var record = new GenericRecord(schema);
        record.Add("asset", asset);
        record.Add("time", time);
        record.Add("signals", signals);
        record.Add("events", events.Select(code => new GenericEnum((EnumSchema)((ArraySchema)schema["events"].Schema).ItemSchema, code)).ToArray());
        record.Add("previous", null);
        using var bytes = new MemoryStream();
        bytes.Write(Frame);
        new GenericDatumWriter<GenericRecord>(schema).Write(record, new BinaryEncoder(bytes));
        return bytes.ToArray();
    }

    [Fact]
    public void Avro_gives_back_what_was_written()
    {
        var decoder = Decoder(ReadingSchema);
        Seeded.Cases(200, random =>
        {
            var time = Now.UtcDateTime.AddTicks(-10 * random.NextInt64(1L << 46));
            var (real, whole, cents) =
                (random.NextDouble() * Math.Pow(10, random.Next(-30, 30)), random.NextInt64(-1L << 50, 1L << 50), random.Next(-99999, 99999));
            var signals = new Dictionary<string, object?>
            {
                ["real"] = real,
                ["whole"] = whole,
                ["°C"] = 91.3f,
                ["on"] = true,
                ["none"] = null,
                ["exact"] = new AvroDecimal(cents, 2),
            };
            var reading = Message(decoder, Encode("T\"17", time, signals, "stall", "stall")).Only;
            Is(reading, "T\"17", time.ToString("O"), ("real", real), ("whole", whole), ("°C", 91.3), ("on", 1), ("exact", cents / 100.0));
            Assert.Equal(2, reading.Events["stall"]);
        });
    }

    [Fact]
    public void The_schema_may_be_named_by_a_guid_in_a_header()
    {
        SchemaKey? asked = null;
        var decoder = new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry, key =>
            (asked = key) is null ? null : WriterSchema.Parse(null, ReadingSchema, []));
        var value = Encode("T1", Now.UtcDateTime, new() { ["x"] = 1.0 })[Frame.Length..];
        HasSignals(Message(decoder, value, [1, .. Enumerable.Range(0, 16).Select(i => (byte)i)]).Only, ("x", 1));
        Assert.Equal("schemas/guids/00010203-0405-0607-0809-0a0b0c0d0e0f", asked?.Path);
    }

    [Theory]
    [InlineData("json", """{"asset":"0356","time":"2026-03-01T08:00:00Z","signals":{"engine_hours":1.5}}""")]
    [InlineData("traccar", Samples.Traccar)]
    public void Framed_json_needs_no_registry(string format, string json) => HasSignals(
        Message(new MessageDecoder(FeedFormats.Parse(format), RecordKind.Telemetry), [.. Frame, .. Encoding.UTF8.GetBytes(json)]).Only,
            ("engine_hours", 1.5));

    [Fact]
    public void What_cannot_be_decoded_is_rejected_with_its_bytes()
    {
        var message = Encode("T1", Now.UtcDateTime, new() { ["x"] = 1.0 });
        (MessageDecoder Decoder, byte[] Bytes, string Reason)[] cases =
        [
            (new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry), message, "set SchemaRegistry:Url"),
            (Decoder(ReadingSchema), [0, 0, 0, 0, 9, .. message[5..]], "has no schema 9"),
            (Decoder("syntax = \"proto3\";", "PROTOBUF"), message, "Send Avro or JSON"),
            (Decoder("{\"type\":\"record\"}"), message, "is not valid Avro"),
            (Decoder(ReadingSchema), message[..^3], "ends too early"),
            (Decoder(ReadingSchema), [.. message, 0], "bytes are left over"),
        ];
        foreach (var (decoder, bytes, reason) in cases)
        {
            var rejection = Assert.Single(Message(decoder, bytes).Rejections);
            Assert.Contains(reason, rejection.Reason);
            Assert.Equal(bytes, Convert.FromBase64String(rejection.Record!));
        }
    }

    [Theory]
    [InlineData("""{"type":"array","items":"null"}""", "FEFFFFFFFFFFFFFF7F", "limit of 1 MiB")]
    [InlineData("\"string\"", "FEFFFFFF07", "ends too early")]
    [InlineData("""{"type":"record","name":"R","fields":[{"name":"r","type":"R"}]}""", "00", "limit of 32 levels")]
    public void Avro_that_claims_to_be_endless_is_refused(string schema, string hex, string reason) =>
        Assert.Contains(reason, Assert.Single(Message(Decoder(schema), [.. Frame, .. Convert.FromHexString(hex)]).Rejections).Reason);
}
