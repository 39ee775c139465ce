using System.Net;
using System.Text.Json.Nodes;
using Survival.TestSupport.Services;

namespace Survival.Web.Tests;

public sealed class ServeTests
{
    [Fact]
    public async Task It_drains_on_SIGTERM_with_a_stream_open_and_logs_json_without_secrets()
    {
        using var folder = new TempFolder();
        var environment = new Dictionary<string, string>
        {
            ["SURVIVAL_API_KEYS"] = Site.Keys,
            ["SURVIVAL_LOGGING__LOGLEVEL__MICROSOFT"] = "Debug",
        };
        using var service = new SurvivalService(environment, "--data", folder.Path, "--fleet", folder.Write("fleet.yaml", Site.Pumps));
        service.Http.DefaultRequestHeaders.Add("Authorization", "Bearer admin-secret");
        await service.PostAsync("v1/telemetry", Site.Reading("A", 2000));
        using var stream = await service.Http.GetAsync("v1/events?after=0", HttpCompletionOption.ResponseHeadersRead, Site.Cancel);
        var sent = stream.Content.ReadAsStringAsync(Site.Cancel);

        Assert.Equal(0, service.Stop());
        Assert.Contains("survival.replacement-due.v1", await sent);
        Assert.DoesNotContain("-secret", service.Log);
        var lines = service.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.NotNull(JsonNode.Parse(line)!["LogLevel"]));
    }

    [Fact]
    public async Task A_worker_serves_only_probes_and_metrics_and_its_port_cannot_be_taken_twice()
    {
        using var folder = new TempFolder();
        using var service = new SurvivalService("--data", folder.Path, "--roles", "scorer,alerts");
        foreach (var route in new[] { "healthz", "readyz", "metrics", "", "v1/lives" })
        {
            using var response = await service.Http.GetAsync(route, Site.Cancel);
            Assert.Equal(route is "" or "v1/lives" ? HttpStatusCode.NotFound : HttpStatusCode.OK, response.StatusCode);
        }

        AssertRefused(1, "--urls", "--data", folder.Path, "--urls", service.Address.ToString());
    }

    [Fact]
    public void Wrong_flags_and_an_open_address_without_keys_are_refused()
    {
        using var folder = new TempFolder();
        AssertRefused(1, "SURVIVAL_API_KEYS", "--data", folder.Path, "--urls", "http://0.0.0.0:0");
        AssertRefused(2, "aggregator", "--data", folder.Path, "--roles", "web,cook");
        AssertRefused(2, "not an address", "--data", folder.Path, "--urls", "8080");
    }

    private static void AssertRefused(int exitCode, string saying, params string[] arguments)
    {
        var run = SurvivalProgram.Run(["serve", .. arguments]);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(saying, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }
}
