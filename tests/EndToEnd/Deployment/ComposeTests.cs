using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Survival.EndToEnd.Deployment;

public class ComposeTests
{
    private static readonly JsonNode Services = Yaml.ToJson(File.ReadAllText(Repository.File("docker-compose.yml")))["services"]!;

    [Fact]
    public async Task The_services_start_each_role_load_the_history_refit_and_keep_feeding()
    {
        using var stack = new LocalStack();
        string[] roles = ["ingest", "aggregator", "scorer", "alerts", "web"];
        var web = (await stack.ServeAsync(roles.Select(ContainerOf)))[^1];
        using var withoutKey = await web.Http.GetAsync("v1/lives", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Unauthorized, withoutKey.StatusCode);
        web.Http.DefaultRequestHeaders.Authorization = new("Bearer", ContainerOf("web").Environment["SURVIVAL_API_KEYS"].Split(':')[1]);
        async Task<JsonArray> Alternators() => (await web.GetJsonAsync("v1/lives?component=alternator"))["lives"]!.AsArray();

        // A shorter history than the file's own, for speed.
        string[] shorter = ["--days", "100", "--readings-per-day", "1"];
        stack.Run(ContainerOf("history"), shorter);
        stack.Run(ContainerOf("import"));
        stack.Run(ContainerOf("refit"));
        await Eventually.True(async () => (await Alternators()).Count(life => life!["model"] is not null) == 40, "every truck to be scored");

        using var simulator = Process.Start(stack.StartInfo(ContainerOf("simulator"), shorter))!;
        try
        {
            await Eventually.True(async () => (await Alternators()).Any(life => (double)life!["age"]! > 100 * 24), "the trucks to run on");
        }
        finally
        {
            simulator.Kill();
        }
    }

    private static Container ContainerOf(string service) => new(
        [.. Services[service]!["command"]!.AsArray().GetValues<string>()],
        Services[service]!["environment"]!.AsObject().ToDictionary(variable => variable.Key, variable => WithDefaults((string)variable.Value!)));

    private static string WithDefaults(string value) => Regex.Replace(value, @"\$\{\w+:-(.*?)\}", "$1");
}
