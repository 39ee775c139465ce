using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Pipeline;
using Survival.Pipeline.Cluster;
using Survival.Pipeline.Embedded;
using Survival.Storage.Postgres;
using Survival.Storage.Sqlite;

namespace Survival.Cli;

/// <summary>What to do where --data names a folder without storage.</summary>
internal enum WhenMissing
{
    Refuse,
    Create,

    /// <summary>Work on empty storage that leaves nothing behind.</summary>
    UseTemporary,
}

/// <summary>The flags that choose the storage, and the settings that go with them.</summary>
internal static class StorageOptions
{
    private const string DefaultFolder = ".survival";

    private static readonly Option<string> Data =
        new("--data") { Description = $"The folder of embedded storage. [default: {DefaultFolder}]", HelpName = "folder" };

    private static readonly Option<string> Kafka = new("--kafka") { Description = "A cluster's brokers, with commas between.", HelpName = "hosts" };
    private static readonly Option<string> Redis = new("--redis") { Description = "A cluster's Redis.", HelpName = "host:port" };
    private static readonly Option<string> Postgres =
        new("--postgres") { Description = "A cluster's database, in place of --data.", HelpName = "connection" };
    private static readonly Option<string> RabbitMq = new("--rabbitmq") { Description = "Also send alerts to this RabbitMQ.", HelpName = "uri" };

    // Each flag and the setting that it overrides. The setting's environment variable is SURVIVAL_ and its name.
    private static readonly (Option<string> Flag, string Setting)[] Flags =
        [(Data, "Data"), (Kafka, "Kafka"), (Redis, "Redis"), (Postgres, "Postgres"), (RabbitMq, "RabbitMq")];

    public static Command WithStorage(this Command command)
    {
        foreach (var (flag, _) in Flags)
            command.Add(flag);
        return command;
    }

    /// <summary>appsettings.json in the working folder, then SURVIVAL_ environment variables, then the flags.</summary>
    public static IConfigurationRoot Configuration(ParseResult parsed) => new ConfigurationBuilder()
        .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
        .AddEnvironmentVariables("SURVIVAL_")
        .AddInMemoryCollection(
            Flags.Select(pair => KeyValuePair.Create(pair.Setting, parsed.GetValue(pair.Flag))).Where(setting => setting.Value is not null))
        .Build();

    public static OpenFleet Open(ParseResult parsed, WhenMissing whenMissing = WhenMissing.Refuse)
    {
        var configuration = Configuration(parsed);
        return IsCluster(parsed, configuration) ? OpenCluster(configuration) : OpenEmbedded(configuration, whenMissing);
    }

    /// <summary>A flag outweighs the environment. Of two variables the database wins, since an image may set the folder.</summary>
    private static bool IsCluster(ParseResult parsed, IConfiguration configuration)
    {
        if (parsed.GetValue(Data) is not null)
        {
            return (parsed.GetValue(Postgres) ?? parsed.GetValue(Redis)) is null
                ? false
                : throw new UsageException("Give --data for embedded storage, or --kafka, --redis and --postgres for a cluster, but not both.");
        }

        // Kafka alone is no half of a cluster: the embedded service can send its alerts there.
        var isCluster = !string.IsNullOrWhiteSpace(configuration["Postgres"]);
        return isCluster || (string.IsNullOrWhiteSpace(configuration["Redis"]) && parsed.GetValue(Postgres) is null)
            ? isCluster
            : throw new UsageException("A cluster needs its database too. Give --postgres, or set SURVIVAL_POSTGRES.");
    }

    private static OpenFleet OpenCluster(IConfiguration configuration)
    {
        var store = new FleetStore(new PostgresDatabase(configuration["Postgres"]!), TimeProvider.System);
        return new OpenFleet(store, new ClusterPipeline(store, configuration, Terminal.Notice), configuration);
    }

    private static OpenFleet OpenEmbedded(IConfiguration configuration, WhenMissing whenMissing)
    {
        var folder = configuration["Data"] is { Length: > 0 } named ? named : DefaultFolder;
        var database = SqliteDatabase.ExistsIn(folder) || whenMissing == WhenMissing.Create ? SqliteDatabase.Open(folder)
            : whenMissing == WhenMissing.UseTemporary ? SqliteDatabase.Temporary()
            : throw new InputException(
                $"Nothing is stored in {Path.GetFullPath(folder)}. Load a fleet with `survival import`, or name another folder with --data.");
        var store = new FleetStore(database, TimeProvider.System);
        return new OpenFleet(store, new EmbeddedPipeline(store), configuration);
    }
}
