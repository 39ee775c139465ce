using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Confluent.Kafka;
using Survival.Ingest;
using Survival.Simulator;

namespace Survival.EndToEnd.Deployment;

public class ChartTests
{
    private const string Key = "key-for-the-chart-test";

    private static readonly Dictionary<string, string> Secret = new()
    {
        ["SURVIVAL_POSTGRES"] = "Host=postgres;Database=survival",
        ["SURVIVAL_API_KEYS"] = $"admin:{Key}",
    };

    [Fact]
    public async Task The_pods_start_each_role_and_have_the_probes_metrics_and_groups_that_the_chart_names()
    {
        var cancel = TestContext.Current.CancellationToken;
        using var stack = new LocalStack();
        var manifests = Render(stack.Volume.Write("given.yaml", FleetFile.Write(HaulTruck.Settings)));
        stack.Volume.Write("fleet.yaml", (string)manifests["ConfigMap"].Single()["data"]!["fleet.yaml"]!);
        var pods = manifests["Deployment"].Select(deployment => deployment["spec"]!["template"]!["spec"]!["containers"]![0]!).ToList();
        var services = await stack.ServeAsync(pods.Select(ContainerOf));
        foreach (var (pod, service) in pods.Zip(services))
        {
            service.Http.DefaultRequestHeaders.Authorization = new("Bearer", Key);
            foreach (var probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
                await service.GetJsonAsync((string)pod[probe]!["httpGet"]!["path"]!);
        }

        var refit = ContainerOf(manifests["CronJob"].Single()["spec"]!["jobTemplate"]!["spec"]!["template"]!["spec"]!["containers"]![0]!);
        stack.Run(new Container(["simulate", "--kafka", "kafka:9092", "--assets", "40", "--days", "100", "--readings-per-day", "1"], []));
        foreach (var trigger in manifests["ScaledObject"].Select(scaled => scaled["spec"]!["triggers"]![0]!["metadata"]!))
            await Eventually.True(() => HasCaughtUp(stack, trigger), $"{trigger["consumerGroup"]} to catch up");
        stack.Run(refit);

        var metrics = Regex.Matches(manifests["PrometheusRule"].Single().ToJsonString(), @"survival_\w+").Select(match => match.Value).Distinct()
            .ToList();
        Assert.NotEmpty(metrics);
        foreach (var metric in metrics)
        {
            await Eventually.True(
                async () => (await Task.WhenAll(services.Select(service => service.Http.GetStringAsync("metrics", cancel))))
                    .Any(page => page.Contains($"\n{metric}{{")),
                $"a role to report {metric}");
        }
    }

    private static ILookup<string, JsonNode> Render(string fleetFile)
    {
        var helm = Requirement.Program("helm", Repository.File("artifacts/helm/bin"));
        var (chart, values) = (Repository.File("deploy/helm"), Repository.File("deploy/checks/everything.yaml"));
        var render = new ProcessStartInfo(helm, ["template", "survival", chart, "--values", values, "--set-file", $"fleet={fleetFile}"]);
        render.RedirectStandardInput = render.RedirectStandardOutput = render.RedirectStandardError = true;
        return Yaml.Documents(SurvivalProgram.Run(render).Succeeded().Output).ToLookup(manifest => (string)manifest["kind"]!);
    }

    private static Container ContainerOf(JsonNode container) => new(
        [.. container["args"]!.AsArray().GetValues<string>()],
        container["env"]!.AsArray().Select(variable => KeyValuePair.Create((string)variable!["name"]!, (string)variable["value"]!)).Concat(Secret)
            .ToDictionary());

    /// <summary>Whether the lag is zero, reckoned as KEDA does from the group's committed offsets.</summary>
    private static bool HasCaughtUp(LocalStack stack, JsonNode trigger)
    {
        var ends = stack.Kafka.ReadAll((string)trigger["topic"]!).GroupBy(record => record.TopicPartition)
            .ToDictionary(group => group.Key, group => group.Last().Offset + 1);
        var settings = new ConsumerConfig { BootstrapServers = stack.Kafka.BootstrapServers, GroupId = (string)trigger["consumerGroup"]! };
        using var group = new ConsumerBuilder<Ignore, Ignore>(settings).Build();
        return ends.Count > 0
            && group.Committed(ends.Keys, TimeSpan.FromMinutes(1)).TrueForAll(committed => committed.Offset >= ends[committed.TopicPartition]);
    }
}
