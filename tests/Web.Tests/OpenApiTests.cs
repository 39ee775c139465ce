using System.Text.Json.Nodes;
using NJsonSchema;

namespace Survival.Web.Tests;

[Collection(nameof(TruckSite))]
public sealed class OpenApiTests(TruckSite trucks)
{
    [Fact]
    public async Task Every_json_answer_fits_its_schema_with_no_field_left_undescribed()
    {
        var site = await trucks.SiteAsync();
        var document = (await site.GetAsync("openapi/v1.json")).Json();
        var alert = (string)(await site.GetAsync("v1/alerts")).Json()["alerts"]![0]!["id"]!;
        var checkedRoutes = 0;
        foreach (var (path, methods) in document["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                var (status, response) = operation!["responses"]!.AsObject().First();
                if (response!["content"]!["application/json"]?["schema"] is not { } schema)
                    continue;
                var route = path[1..].Replace("{asset}", "T01").Replace("{component}", "engine").Replace("{id}", alert).Replace("{version}", "1");
                var body = operation["requestBody"]?["content"]!["application/json"];
                if (body is not null)
                    await AssertFitsAsync(document, body["schema"]!, body["example"]!, path);
                var answer = method == "get"
                    ? await site.GetAsync(route)
                    : await site.PostAsync($"{route}?wait=true&component=alternator", body?["example"]!.ToJsonString() ?? "");
                await AssertFitsAsync(document, schema, answer.Json(int.Parse(status, null)), path);
                checkedRoutes++;
            }
        }

        Assert.True(checkedRoutes >= 20);
        var problem = document["paths"]!["/v1/lives"]!["get"]!["responses"]!["default"]!["content"]!["application/problem+json"]!["schema"]!;
        await AssertFitsAsync(document, problem, (await site.GetAsync("v1/lives?limit=0")).Json(400), "a problem");
    }

    [Fact]
    public async Task A_running_lifes_path_never_falls_and_ends_at_its_live_figures()
    {
        var site = await trucks.SiteAsync();
        var live = (await site.GetAsync("v1/lives?asset=T02&component=engine")).Json()["lives"]![0]!;
        var path = (await site.GetAsync("v1/assets/T02/history")).Json()["lives"]!.AsArray()
            .Single(life => (string?)life!["component"] == "engine" && (string?)life["end"] == "running")!["path"]!.AsArray();
        var vitalSigns = path.Select(point => (double)point!["vitalSign"]!).ToList();
        Assert.Equal(vitalSigns.Order(), vitalSigns);
        Assert.Equal((double)live["age"]!, (double)path[^1]!["age"]!, 1e-9);
        Assert.Equal((double)live["vitalSign"]!, vitalSigns[^1], 1e-12);
    }

    [Fact]
    public async Task The_metrics_satisfy_promtool_and_cover_lives_models_and_drift()
    {
        var site = await trucks.SiteAsync();
        var metrics = "";
        await Eventually.True(async () => (metrics = (await site.GetAsync("metrics")).Text).Contains("survival_drift_alarm{"), "the drift metrics");
        Assert.Matches("""survival_lives\{.*component="engine".*state="due".*\} \d+""", metrics);
        Assert.Matches("""survival_model_age_seconds\{.*model="cox".*\} \d""", metrics);
        var promtool = new System.Diagnostics.ProcessStartInfo(Requirement.Program("promtool"), "check metrics")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var ours = metrics.Split('\n').Where(line => line.Contains("survival_", StringComparison.Ordinal));
        SurvivalProgram.Run(promtool, string.Join('\n', ours) + "\n").Succeeded();
    }

    private static async Task AssertFitsAsync(JsonNode document, JsonNode schema, JsonNode message, string what)
    {
        var definitions = document["components"]!["schemas"]!.DeepClone().AsObject();
        foreach (var (_, named) in definitions.Where(named => named.Value!["properties"] is not null))
            named!["additionalProperties"] = false;
        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["definitions"] = definitions };
        var parsed = await JsonSchema.FromJsonAsync(whole.ToJsonString().Replace("#/components/schemas/", "#/definitions/"), Site.Cancel);
        var faults = parsed.Validate(message.ToJsonString());
        Assert.True(faults.Count == 0, $"{what}: {string.Concat(string.Join('\n', faults).Take(1500))}");
    }
}
