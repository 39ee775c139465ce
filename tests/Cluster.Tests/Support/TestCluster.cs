using System.Diagnostics;
using Confluent.Kafka;
using Microsoft.Extensions.Configuration;
using Survival.Contracts;
using Survival.Core;
using Survival.Ingest;
using Survival.Pipeline;
using Survival.Pipeline.Cluster;
using Survival.Storage.Postgres;
using Survival.TestSupport.Services;

namespace Survival.Cluster.Tests.Support;

/// <summary>Brokers and an empty database, with real worker processes on them.</summary>
internal sealed class TestCluster : IDisposable
{
    public const string Telemetry = "vehicle.telemetry";
    public const string Maintenance = "fleet.maintenance";
    public const string Assets = "fleet.assets";
    public const string Readings = "survival.readings";
    public const string Snapshots = "survival.snapshots";
    public const string Alerts = "survival.alerts";
    public const string Rejected = "survival.rejected";
    public const int Partitions = 4;

    private readonly List<SurvivalService> _processes = [];
    private readonly Lazy<ClusterPipeline> _pipeline;
    private readonly Lazy<IProducer<byte[]?, byte[]?>> _producer;

    public TestCluster(Servers servers, bool createTopics = true)
    {
        Servers = servers;
        servers.Postgres.Start();
        servers.Redis.Start();
        Settings = new Dictionary<string, string>
        {
            ["Kafka"] = Kafka.BootstrapServers,
            ["Redis"] = servers.Redis.Address,
            ["Postgres"] = servers.Postgres.CreateDatabase(),
            ["KafkaClient:session_timeout_ms"] = Kafka.IsMock ? "3000" : "6000",
            ["KafkaClient:heartbeat_interval_ms"] = "300",
        };
        foreach (var topic in createTopics
            ? [Telemetry, "machine.telemetry", Maintenance, Assets, Readings, Snapshots, Alerts, Rejected]
            : Array.Empty<string>())
            Kafka.CreateTopic(topic, Partitions);
        Store = new FleetStore(new PostgresDatabase(Settings["Postgres"]), TimeProvider.System);
        _pipeline = new(() => new ClusterPipeline(Store, Configuration, _ => { }));
        _producer = new(() => new ProducerBuilder<byte[]?, byte[]?>(new ProducerConfig
        {
            BootstrapServers = Kafka.BootstrapServers,
            EnableIdempotence = true,
            ReconnectBackoffMaxMs = 500,
            MessageMaxBytes = 4 << 20,
        }).SetLogHandler((_, _) => { }).Build());
    }

    public Servers Servers { get; }

    public KafkaCluster Kafka { get; } = new();

    /// <summary>For the processes that are started from now on.</summary>
    public Dictionary<string, string> Settings { get; }

    public IConfiguration Configuration => new ConfigurationBuilder().AddInMemoryCollection(Settings!).Build();

    public FleetStore Store { get; }

    public ClusterPipeline Pipeline => _pipeline.Value;

    public IProducer<byte[]?, byte[]?> Producer => _producer.Value;

    private Dictionary<string, string> Environment =>
        Settings.ToDictionary(setting => "SURVIVAL_" + setting.Key.Replace(":", "__"), setting => setting.Value);

    /// <summary>Starts <c>serve</c>, without waiting for its partitions.</summary>
    public SurvivalService Start(string roles = "ingest,aggregator,scorer,alerts,web")
    {
        var process = new SurvivalService(Environment, "--roles", roles);
        lock (_processes)
            _processes.Add(process);
        return process;
    }

    public async Task<SurvivalService> StartReadyAsync(string roles = "ingest,aggregator,scorer,alerts,web")
    {
        var process = Start(roles);
        await Eventually.True(process.IsReadyAsync, $"{roles} to be ready");
        return process;
    }

    public ProgramRun Run(params string[] arguments)
    {
        var info = SurvivalProgram.StartInfo(arguments);
        foreach (var (name, value) in Environment)
            info.Environment[name] = value;
        return SurvivalProgram.Run(info);
    }

    public string Kcat(string input, params string[] arguments)
    {
        var info = new ProcessStartInfo(Requirement.Program("kcat"), ["-b", Kafka.BootstrapServers, "-q", .. arguments]);
        info.RedirectStandardInput = info.RedirectStandardOutput = info.RedirectStandardError = true;
        return SurvivalProgram.Run(info, input).Succeeded().Output;
    }

    public static (string Topic, string Key, byte[] Value) MessageOf(object record) => record switch
    {
        Reading reading => (Telemetry, reading.Asset, RecordJson.Write(reading)),
        WorkOrder order => (Maintenance, order.Id ?? order.Asset, RecordJson.Write(order)),
        _ => (Assets, ((AssetRecord)record).Asset, RecordJson.Write((AssetRecord)record)),
    };

    /// <summary>Queues records for the input topics.</summary>
    public void Produce(params IEnumerable<object> records)
    {
        foreach (var (topic, key, value) in records.Select(MessageOf))
            Producer.Produce(topic, new Message<byte[]?, byte[]?> { Key = System.Text.Encoding.UTF8.GetBytes(key), Value = value });
    }

    public void Flush() => Assert.Equal(0, Producer.Flush(TimeSpan.FromMinutes(2)));

    /// <summary>How many partitions of a role each of its workers owns, fewest first.</summary>
    public List<long> Shares(WorkerRole role) => Store.Database.Read(session => session.Query(
        "SELECT COUNT(*) FROM partitions WHERE role = @p1 AND owner IS NOT NULL GROUP BY owner ORDER BY 1", row => row.GetInt64(0), Words.Of(role)));

    public HashSet<string> Owners() =>
        [.. Store.Database.Read(session => session.Query("SELECT owner FROM partitions WHERE owner IS NOT NULL", row => row.GetString(0)))];

    /// <summary>The sum of a metric's series whose line has this text.</summary>
    public static async Task<double> MetricAsync(SurvivalService process, string name, string label = "") =>
        (await process.Http.GetStringAsync("metrics", TestContext.Current.CancellationToken)).Split('\n')
        .Where(line => line.StartsWith(name + "{", StringComparison.Ordinal) && line.Contains(label, StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 2)..].Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture));

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"--- process {process.ProcessId}\n{process.Log}");
            process.Dispose();
        }

        if (_pipeline.IsValueCreated)
            Pipeline.Dispose();
        if (_producer.IsValueCreated)
            Producer.Dispose();
        Store.Database.Dispose();
        Kafka.Dispose();
    }
}
