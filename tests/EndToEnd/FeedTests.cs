using System.Net;
using System.Text.Json;
using Confluent.Kafka;
using MQTTnet;
using MQTTnet.Protocol;
using Survival.TestSupport.Services;
using static Survival.TestSupport.VendorPages;

namespace Survival.EndToEnd;

/// <summary>
/// Every way in for a vendor's format, through the real program. Each asset is sent 100 engine hours, which must become its engine's
/// age.
/// </summary>
public sealed class FeedTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private string FleetFile => _folder.Write("fleet.yaml", """
        signals:
          engine_hours: { kind: counter }
        components:
          engine: { clock: engine_hours, costs: { planned: 1, failure: 10 } }
        """);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Files_requests_pollers_and_mqtt_reach_the_lives_and_survive_a_kill()
    {
        string[] data = ["--data", _folder.File("data")];
        string[] files = [_folder.Write("a.json", Iso(null, "file-iso")), _folder.Write("b.json", Traccar("file-traccar"))];
        Assert.Equal(2, (int)SurvivalProgram.Json(["import", .. data, "--fleet", FleetFile, "--telemetry", .. files])["accepted"]!);

        using var broker = new MosquittoServer();
        using var vendor = new VendorServer(request => request.Target switch
        {
            "/token" => """{"access_token":"granted-token"}""",
            _ when request.Authorization != "Bearer granted-token" => new VendorAnswer(401),
            "/Fleet/1" => Iso("/Fleet/1", "poll-iso"),
            _ => Rfms("11:00:00", null, "poll-rfms@08:00:00"),
        });
        var settings = new Dictionary<string, string>
        {
            ["SURVIVAL_Feeds__vans__Url"] = broker.Address,
            ["SURVIVAL_Feeds__vans__Topics"] = "positions",
            ["SURVIVAL_Feeds__trucks__Interval"] = "1s",
        };
        foreach (var (name, format) in new[] { ("dozers", "aemp"), ("trucks", "rfms") })
        {
            foreach (var (key, value) in new[] { ("Format", format), ("Url", vendor.Address), ("TokenUrl", $"{vendor.Address}/token"),
                ("ClientId", "me") })
                settings[$"SURVIVAL_Feeds__{name}__{key}"] = value;
            settings[$"SURVIVAL_FEEDS__{name.ToUpperInvariant()}__CLIENTSECRET"] = "kept-secret";
        }

        using (var service = new SurvivalService(settings, data))
        {
            await service.PostAsync("v1/telemetry?format=rfms", Rfms("11:00:00", null, "post-rfms@08:00:00"));
            await service.PostAsync("v1/telemetry", Traccar("post-traccar"));
            Assert.Equal(0, (int)(await service.PostAsync("v1/telemetry?format=iso15143-3", Iso(null)))["accepted"]!);
            using var error = new StringContent("""{"error":"TooManyRequests"}""");
            using var refused = await service.Http.PostAsync("v1/telemetry?format=rfms", error, Cancel);
            Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
            Assert.Contains("TooManyRequests", await refused.Content.ReadAsStringAsync(Cancel));

            string[] lines = ["Subscribed to positions", ": 1 page: 0 accepted, 1 repeated", "dozers: 1 page: 1 accepted"];
            await Eventually.True(() => lines.All(line => service.Log.Contains(line, StringComparison.OrdinalIgnoreCase)), "the feeds");
            Assert.Contains("survival_feed_last_success_seconds{", await service.Http.GetStringAsync("metrics", Cancel));
            Assert.DoesNotMatch("kept-secret|granted-token", service.Log);
        }

        using var publisher = new MqttClientFactory().CreateMqttClient();
        await publisher.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build(), Cancel);
        await publisher.PublishStringAsync("positions", Traccar("mqtt"), MqttQualityOfServiceLevel.AtLeastOnce, cancellationToken: Cancel);
        var asked = vendor.Requests.Count;
        using var restarted = new SurvivalService(settings, data);
        await ExpectLivesAsync(restarted, "file-iso", "file-traccar", "mqtt", "poll-iso", "poll-rfms", "post-rfms", "post-traccar");
        await Eventually.True(() => vendor.Requests.Count >= asked + 2, "the next poll");
        Assert.Equal(["/token", "/rfms/vehiclestatuses?starttime=2026-03-01T11:00:00Z"], vendor.Targets.Skip(asked).Take(2));
        Assert.Equal(0, restarted.Stop());
        Assert.DoesNotContain("\"Error\"", restarted.Log);
    }

    [Fact]
    public async Task Topics_carry_vendors_formats_and_confluents_framing_and_wait_for_the_registry()
    {
        const string Schema = """
            {"type":"record","name":"R",
             "fields":[{"name":"asset","type":"string"},{"name":"time","type":"string"},{"name":"engine_hours","type":"int"}]}
            """;
        using var kafka = new KafkaCluster();
        using var redis = new RedisServer();
        using var postgres = new PostgresServer();
        var asked = 0;
        using var registry = new VendorServer(_ => ++asked < 3 ? new VendorAnswer(503) : JsonSerializer.Serialize(new { schema = Schema }));
        using var vendor = new VendorServer(_ => Iso(null, "polled"));
        using var producer = new ProducerBuilder<Null, byte[]>(new ProducerConfig { BootstrapServers = kafka.BootstrapServers }).Build();
        (string Topic, byte[] Value)[] messages =
        [
            ("positions", System.Text.Encoding.UTF8.GetBytes(Traccar("traccar"))),
            ("pages", System.Text.Encoding.UTF8.GetBytes(Iso(null, "iso-1", "iso-2"))),
            ("own", [0, 0, 0, 0, 2, .. """{"asset":"json-schema","time":"2026-03-01","signals":{"engine_hours":100}}"""u8]),
            ("own", [0, 0, 0, 0, 1, 8, .. "avro"u8, 20, .. "2026-03-01"u8, 0xC8, 0x01]),
        ];
        string[] standing = ["fleet.maintenance", "fleet.assets", "survival.readings", "survival.snapshots", "survival.alerts", "survival.rejected"];
        foreach (var topic in messages.Select(message => message.Topic).Union(standing))
            kafka.CreateTopic(topic);
        foreach (var (topic, value) in messages)
            await producer.ProduceAsync(topic, new Message<Null, byte[]> { Value = value }, Cancel);

        var settings = new Dictionary<string, string>
        {
            ["SURVIVAL_Topics__Telemetry"] = "own,positions=traccar,pages=aemp",
            ["SURVIVAL_SchemaRegistry__Url"] = registry.Address,
            ["SURVIVAL_Feeds__dozers__Url"] = vendor.Address,
            ["SURVIVAL_Feeds__dozers__Format"] = "iso15143",
        };
        using var service = new SurvivalService(
            settings, "--fleet", FleetFile, "--kafka", kafka.BootstrapServers, "--redis", redis.Address, "--postgres", postgres.ConnectionString);
        await ExpectLivesAsync(service, "avro", "iso-1", "iso-2", "json-schema", "polled", "traccar");
        Assert.Equal(3, asked);
    }

    private static async Task ExpectLivesAsync(SurvivalService service, params string[] assets)
    {
        await Eventually.True(async () => (await service.GetJsonAsync("v1/lives"))["lives"]!.AsArray().Count >= assets.Length, "the lives");
        var lives = (await service.GetJsonAsync("v1/lives"))["lives"]!.AsArray();
        Assert.Equal(assets, lives.Select(life => (string)life!["asset"]!).Order(StringComparer.Ordinal));
        Assert.All(lives, life => Assert.Equal(100, (double)life!["age"]!));
    }
}
