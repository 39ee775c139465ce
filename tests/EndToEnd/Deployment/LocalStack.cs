using System.Diagnostics;
using System.Text.RegularExpressions;
using Survival.TestSupport.Services;

namespace Survival.EndToEnd.Deployment;

/// <summary>A container of the survival image, as a deployment file describes it.</summary>
internal sealed record Container(string[] Arguments, Dictionary<string, string> Environment);

/// <summary>Runs containers as plain processes. Only the addresses and folders that they name are changed, to this machine's.</summary>
internal sealed partial class LocalStack : IDisposable
{
    private readonly RedisServer _redis = new();
    private readonly PostgresServer _postgres = new();
    private readonly List<SurvivalService> _services = [];

    // The mock cluster does not let clients create topics.
    public LocalStack()
    {
        string[] topics = ["vehicle.telemetry", "machine.telemetry", "fleet.maintenance", "fleet.assets"];
        foreach (var topic in topics.Concat(["survival.readings", "survival.snapshots", "survival.rejected", "survival.alerts"]))
            Kafka.CreateTopic(topic);
    }

    public KafkaCluster Kafka { get; } = new();

    /// <summary>Stands for every mounted folder.</summary>
    public TempFolder Volume { get; } = new();

    public async Task<SurvivalService[]> ServeAsync(IEnumerable<Container> containers)
    {
        var services = await Task.WhenAll(containers.Select(container => Task.Run(() =>
        {
            Assert.Equal("serve", container.Arguments[0]);
            var environment = container.Environment.ToDictionary(variable => variable.Key, variable => Local(variable.Value));
            var service = new SurvivalService(environment, [.. container.Arguments.Skip(1).Select(Local)]);
            lock (_services)
                _services.Add(service);
            return service;
        })));
        foreach (var service in services)
            await Eventually.True(service.IsReadyAsync, "a role to be ready");
        return services;
    }

    public ProcessStartInfo StartInfo(Container container, params string[] moreArguments)
    {
        var info = SurvivalProgram.StartInfo(container.Arguments.Concat(moreArguments).Select(Local));
        foreach (var (name, value) in container.Environment)
            info.Environment[name] = Local(value);
        return info;
    }

    public void Run(Container container, params string[] moreArguments) => SurvivalProgram.Run(StartInfo(container, moreArguments)).Succeeded();

    public void Dispose()
    {
        _services.ForEach(service => TestContext.Current.TestOutputHelper?.WriteLine(service.Log[Math.Max(0, service.Log.Length - 3000)..]));
        foreach (var part in _services.Concat<IDisposable>([Kafka, _redis, _postgres, Volume]))
            part.Dispose();
    }

    private string Local(string text) => Places().Replace(text, place => place.Value switch
    {
        "0.0.0.0:8080" => "127.0.0.1:0",
        "redis:6379" => _redis.Address,
        "rabbitmq:5672" => $"127.0.0.1:{Loopback.FreePort()}",
        "/data" or "/etc/survival" => Volume.Path,
        ['k', ..] => Kafka.BootstrapServers,
        _ => _postgres.ConnectionString,
    });

    [GeneratedRegex(@"0\.0\.0\.0:8080|redis:6379|rabbitmq:5672|^/data|^/etc/survival|kafka:1?9092|^Host=postgres;.*")]
    private static partial Regex Places();
}
