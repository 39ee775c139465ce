using System.Net;
using System.Text.Json.Nodes;
using Survival.Contracts;
using Survival.TestSupport.Services;

namespace Survival.EndToEnd;

public class WebhookDeliveryTests
{
    [Fact]
    public async Task An_alert_outlives_a_dead_receiver_and_a_killed_service_and_is_followed_by_its_clearing()
    {
        using var folder = new TempFolder();
        var cancel = TestContext.Current.CancellationToken;
        var url = $"http://127.0.0.1:{Loopback.FreePort()}/";
        var settings = new Dictionary<string, string>
        {
            ["SURVIVAL_WEBHOOKS__CMMS__URL"] = url,
            ["SURVIVAL_WEBHOOKS__CMMS__SECRET"] = "whsec_c2VjcmV0",
        };
        var fleet = folder.Write("fleet.yaml", "components:\n  pump: { costs: { planned: 1, failure: 5 }, maxAge: 100 }\n");
        string Order(string action, int daysAgo) =>
            $$"""{"asset":"P1","component":"pump","action":"{{action}}","time":"{{DateTime.UtcNow.AddDays(-daysAgo):O}}"}""";

        using (var first = new SurvivalService(settings, "--data", folder.File("data"), "--fleet", fleet))
        {
            await first.PostAsync("v1/maintenance", Order("install", daysAgo: 200));
            await Eventually.True(
                async () => (await first.Http.GetStringAsync("metrics", cancel)).Split('\n')
                    .Any(line => line.StartsWith("survival_outbox_depth{", StringComparison.Ordinal) && line.Contains("webhook:cmms\"} 1")),
                "the alert to wait in the outbox");
        }

        using var receiver = new HttpListener { Prefixes = { url } };
        receiver.Start();
        using var second = new SurvivalService(settings, "--data", folder.File("data"));
        await second.PostAsync("v1/maintenance", Order("planned", daysAgo: 1));
        var id = (string?)(await second.GetJsonAsync("v1/alerts"))["alerts"]![0]!["id"];

        foreach (var type in new[] { ReplacementDue.EventType, ReplacementCleared.EventType })
        {
            var call = await receiver.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(2), cancel);
            var sent = (await JsonNode.ParseAsync(call.Request.InputStream, cancellationToken: cancel))!;
            call.Response.Close();
            Assert.Equal((type, id), ((string?)sent["type"], (string?)sent["data"]!["id"]));
            await AsyncApiDocument.AssertMatchesAsync("webhook", "payload", sent.ToJsonString());
        }

        Assert.Equal(0, second.Stop());
    }
}
