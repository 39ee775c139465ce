using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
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

    private static readonly Option<string> Data = new("--data") { Description = $"The folder of embedded storage. [default: {DefaultFolder}]", HelpName = "folder" };

    // Each flag and the setting that it overrides. The setting's environment variable is SURVIVAL_ and its name.
    private static readonly (Option<string> Flag, string Setting)[] Flags = [(Data, "Data")];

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
        .AddInMemoryCollection(Flags.Select(pair => KeyValuePair.Create(pair.Setting, parsed.GetValue(pair.Flag))).Where(setting => setting.Value is not null))
        .Build();

    public static OpenFleet Open(ParseResult parsed, WhenMissing whenMissing = WhenMissing.Refuse)
    {
        var configuration = Configuration(parsed);
        var folder = configuration["Data"] is { Length: > 0 } named ? named : DefaultFolder;
        var database = SqliteDatabase.ExistsIn(folder) || whenMissing == WhenMissing.Create ? SqliteDatabase.Open(folder)
            : whenMissing == WhenMissing.UseTemporary ? SqliteDatabase.Temporary()
            : throw new InputException($"Nothing is stored in {Path.GetFullPath(folder)}. Load a fleet with `survival import`, or name another folder with --data.");
        var store = new FleetStore(database, TimeProvider.System);
        return new OpenFleet(store, new EmbeddedPipeline(store), configuration);
    }
}
