using System.Text;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Confluent;
using static Survival.Ingest.Tests.Feeds.Decoded;

namespace Survival.Ingest.Tests.Feeds;

public class HostileInputTests
{
    private static readonly string[] Splinters =
    [
        "{", "}", "[", "]", "\"", ",", ":", "\n{", "null", "true", "-1e999", "NaN", "\\ud800", "\\u0000", "[[]]",
        "{}", "9999-12-31T23:59:59-14:00", "P9999999999999D",
        "0001-01-01", "99999999999999999999", "<", ">", "</", "/>", "&", "&#0;", "<![CDATA[", "<!--", "<Equipment>",
        "\"Equipment\":", " datetime=\"\"", "\uFEFF",
    ];

    [Fact]
    public void Entities_are_neither_expanded_nor_fetched()
    {
        using var folder = new TempFolder();
        folder.Write("private.txt", "kept-private");
        var laughs = string.Concat(Enumerable.Range(1, 12).Select(level => $"<!ENTITY e{level} \"{Repeat($"&e{level - 1};", 10)}\">"));
        foreach (var entities in new[] { $"<!ENTITY e0 \"ha\">{laughs}", $"<!ENTITY e12 SYSTEM \"{new Uri(folder.File("private.txt"))}\">" })
        {
            var xml = $"<!DOCTYPE Fleet [{entities}]><Fleet><Equipment><EquipmentHeader><PIN>&e12;</PIN></EquipmentHeader></Equipment></Fleet>";
            Assert.Contains("DOCTYPE", Refusal<InputException>(xml, mostMiB: 2).Message);
        }
    }

    [Theory]
    [InlineData("<Fleet><Equipment><PIN>", "x", "1 MiB")]
    [InlineData("<Fleet><Equipment a=\"", "x", "1 MiB")]
    [InlineData("<Fleet>", "<a/>", "1 MiB")]
    [InlineData("<Fleet>", "<a>", "32 levels")]
    [InlineData("{\"Equipment\":[{\"a\":[", "0,", "1 MiB")]
    [InlineData("{\"Links\":[", "{},", "1 MiB")]
    [InlineData("{\"Equipment\":", "[", "32 levels")]
    [InlineData("{\"Equipment\":[", "{},", "50,000 records")]
    public void An_endless_record_is_refused_in_memory_that_does_not_grow_with_it(string start, string filler, string limit) =>
        Assert.Contains(limit, Refusal<LimitException>(start + Repeat(filler, (8 << 20) / filler.Length), mostMiB: 100).Message);

    [Fact]
    public void A_reading_with_too_many_signals_is_rejected()
    {
        var many = string.Concat(Enumerable.Range(0, 3000).Select(i => $"\"io{i}\":1,"));
        var decoded = Message(FeedFormat.Traccar, Samples.Traccar.Replace("\"sat\":9,", many));
        Assert.Empty(decoded.Readings);
        Assert.Contains("2,000", Assert.Single(decoded.Rejections).Reason);
    }

    [Theory]
    [InlineData(Samples.IsoXml)]
    [InlineData(Samples.IsoJson)]
    [InlineData("[" + Samples.Rfms + "]")]
    [InlineData(Samples.Traccar)]
    public void A_document_that_is_cut_short_never_passes_for_whole(string document)
    {
        var decoder = new MessageDecoder(Recognition.Of(Encoding.UTF8.GetBytes(document))!.Value, RecordKind.Telemetry);
        for (var length = 0; length < document.Length; length++)
            Assert.NotEmpty(Message(decoder, Encoding.UTF8.GetBytes(document[..length])).Rejections);
    }

    [Theory]
    [InlineData("iso15143", Samples.IsoXml)]
    [InlineData("iso15143", Samples.IsoJson)]
    [InlineData("rfms", Samples.Rfms)]
    [InlineData("traccar", Samples.Traccar + "\n" + Samples.Traccar)]
    public void Fuzzed_documents_give_checked_records_or_a_clear_refusal(string format, string document)
    {
        MessageDecoder[] decoders = [new(FeedFormats.Parse(format), RecordKind.Telemetry), new(FeedFormat.Json, RecordKind.Telemetry)];
        Seeded.Cases(Cases, random =>
        {
            var bytes = Mutate(Encoding.UTF8.GetBytes(document), random);
            Check(Message(decoders[random.Next(2)], bytes));
            var refusal = Record.Exception(() => Check(File(bytes, Options(format) with { IsRequest = random.Next(2) == 0 })));
            Assert.True(refusal is null or InputException, refusal?.ToString());
        });
    }

    [Fact]
    public void Fuzzed_avro_and_schemas_give_checked_records_or_rejections()
    {
        var sound = ConfluentTests.Encode("T1", Now.UtcDateTime, new() { ["a"] = 1.5, ["b"] = 7L, ["c"] = new Avro.AvroDecimal(150, 2) }, "stall");
        var schema = WriterSchema.Parse(null, ConfluentTests.ReadingSchema, []);
        var decoder = new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry, _ => schema);
        Seeded.Cases(Cases, random => Check(Message(decoder, Mutate(sound, random))));
        Seeded.Cases(Cases / 4, random =>
            Check(Message(
                ConfluentTests.Decoder(Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(ConfluentTests.ReadingSchema), random))), sound)));
    }

    private static int Cases => int.TryParse(Environment.GetEnvironmentVariable("SURVIVAL_TEST_FUZZ_CASES"), out var cases) ? cases : 2000;

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();

    private static TRefusal Refusal<TRefusal>(string text, int mostMiB)
        where TRefusal : InputException
    {
        var (bytes, before) = (Encoding.UTF8.GetBytes(text), GC.GetAllocatedBytesForCurrentThread());
        var refusal = Assert.Throws<TRefusal>(() => File(bytes, Options("iso15143") with { IsRequest = true }));
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) >> 20, 0, mostMiB);
        return refusal;
    }

    private static void Check(Decoded decoded)
    {
        Assert.All(decoded.Rejections, rejection => Assert.InRange(rejection.Reason.Length, 10, 2000));
        foreach (var reading in decoded.Readings)
        {
            Assert.Null(RecordChecks.ReadingTime(reading.Time.UtcTicks, Now.UtcTicks)
                ?? RecordChecks.MeasurementCount(reading.Signals.Count + reading.Events.Count));
            Assert.All(reading.Signals.Keys.Concat(reading.Events.Keys).Append(reading.Asset), name => Assert.Null(RecordChecks.Name(name, "name")));
        }
    }

    /// <summary>
    /// Some changes break the syntax. Those that swap what stands between two marks mostly keep it, and so reach the formats' own code.
    /// </summary>
    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var (at, splinter) = (random.Next(bytes.Length), Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
            var end = Math.Min(bytes.Length, at + random.Next(40));
            var word = (bytes.AsSpan(0, at).LastIndexOfAny("\":>"u8) + 1)..(at + Math.Max(0, bytes.AsSpan(at).IndexOfAny("\",<}"u8)));
            bytes = random.Next(8) switch
            {
                0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], .. splinter, .. bytes[at..]],
                4 => [.. bytes[..word.Start], .. bytes[word.End..]],
                _ => [.. bytes[..word.Start], .. splinter, .. bytes[word.End..]],
            };
        }

        return bytes;
    }
}
