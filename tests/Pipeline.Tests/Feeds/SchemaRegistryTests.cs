using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Confluent;
using Survival.Pipeline.Feeds;
using Survival.TestSupport.Services;

namespace Survival.Pipeline.Tests.Feeds;

public class SchemaRegistryTests
{
    private static readonly DateTimeOffset Now = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    // Schema 1; the asset "T1"; day 20,000 (4 October 2024); 7 hours.
    private static readonly byte[] Message = [0, 0, 0, 0, 1, 4, (byte)'T', (byte)'1', 0xC0, 0xB8, 0x02, 14];

    [Fact]
    public void A_schema_and_those_that_it_refers_to_are_fetched_once()
    {
        using var server = new VendorServer(Registry);
        using var registry =
            SchemaRegistry.From(FeedRig.Configuration("SchemaRegistry", $"Url={server.Address}/sr/", "Username=me", "Password=hush"))!;
        var (decoder, batch) = (new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry, registry.Find), new RecordBatch());
        decoder.Read(Message, 1, Now, batch);
        decoder.Read(Message, 2, Now, batch);

        var reading = batch.Readings[1].ToReading();
        Assert.Equal(("T1", new DateTimeOffset(2024, 10, 4, 0, 0, 0, TimeSpan.Zero), 7), (reading.Asset, reading.Time, reading.Signals["hours"]));
        Assert.Equal(["Basic bWU6aHVzaA==", "Basic bWU6aHVzaA=="], server.Requests.Select(request => request.Authorization));
    }

    [Theory]
    [InlineData(503, "")]
    [InlineData(401, """{"error_code":401,"message":"Unauthorized"}""")]
    [InlineData(404, """{"error_code":404,"message":"HTTP 404 Not Found"}""")]
    [InlineData(200, "<html>Sign in</html>")]
    public void A_registry_that_fails_costs_no_message(int status, string body)
    {
        using var server = new VendorServer(_ => new VendorAnswer(status, body));
        using var registry = SchemaRegistry.From(FeedRig.Configuration("SchemaRegistry", $"Url={server.Address}/sr"))!;
        var (decoder, batch) = (new MessageDecoder(FeedFormat.Json, RecordKind.Telemetry, registry.Find), new RecordBatch());
        Assert.Throws<RegistryUnavailableException>(() => decoder.Read(Message, 1, Now, batch));
        server.Answer = Registry;
        decoder.Read(Message, 1, Now, batch);
        Assert.Equal((1, 0), (batch.Readings.Count, batch.Rejections.Count));
    }

    [Fact]
    public void A_missing_schema_is_asked_for_again_after_a_while()
    {
        using var server = new VendorServer(_ => new VendorAnswer(404, """{"error_code":40403,"message":"Schema not found"}"""));
        var clock = new FakeTimeProvider(Now);
        using var registry = SchemaRegistry.From(FeedRig.Configuration("SchemaRegistry", $"Url={server.Address}/sr"), clock)!;
        Assert.Null(registry.Find(new SchemaKey(1)));
        server.Answer = Registry;
        Assert.Null(registry.Find(new SchemaKey(1)));
        clock.Advance(TimeSpan.FromSeconds(10));
        Assert.NotNull(registry.Find(new SchemaKey(1))?.Avro);
    }

    private static VendorAnswer Registry(VendorRequest request) => request.Target switch
    {
        "/sr/schemas/ids/1" => JsonSerializer.Serialize(new
        {
            schema = """
                {"type":"record","name":"Reading","fields":[{"name":"asset","type":"string"},
                 {"name":"time","type":{"type":"int","logicalType":"date"}},{"name":"signals","type":"fleet.Signals"}]}
                """,
            references = new[] { new { name = "fleet.Signals", subject = "signals-value", version = 3 } },
        }),
        "/sr/subjects/signals-value/versions/3?deleted=true" =>
            JsonSerializer.Serialize(
                new { schema = """{"type":"record","name":"Signals","namespace":"fleet","fields":[{"name":"hours","type":"int"}]}""" }),
        _ => new VendorAnswer(404),
    };
}
