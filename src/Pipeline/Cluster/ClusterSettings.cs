using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;

namespace Survival.Pipeline.Cluster;

/// <summary>The stages that read topics. Their names are stored, and are part of their consumer groups'.</summary>
internal enum WorkerRole
{
    Ingest,
    Aggregator,
    Scorer,
}

internal sealed record InputTopic(string Name, RecordKind Kind, FeedFormat Format);

/// <summary>A cluster's topics and tuning. It holds nothing secret.</summary>
internal sealed partial class ClusterSettings
{
    private readonly string _groupPrefix;

    public ClusterSettings(IConfiguration configuration)
    {
        Inputs =
        [
            .. InputsOf(RecordKind.Telemetry, Text("Topics:Telemetry", "vehicle.telemetry,machine.telemetry")),
            .. InputsOf(RecordKind.Maintenance, Text("Topics:Maintenance", "fleet.maintenance")),
            .. InputsOf(RecordKind.Assets, Text("Topics:Assets", "fleet.assets")),
        ];
        Readings = Text("Topics:Readings", "survival.readings");
        Snapshots = Text("Topics:Snapshots", "survival.snapshots");
        Rejected = Text("Topics:Rejected", "survival.rejected");
        _groupPrefix = Text("Topics:GroupPrefix", "survival");
        Partitions = Number("Topics:Partitions", 12);
        SettledPerSecond = Number("Workers:SettledPerSecond", 500);

        string[] names = [.. Inputs.Select(input => input.Name), Readings, Snapshots, Rejected];
        if (Array.Find(names, name => !TopicName().IsMatch(name)) is { } wrong)
            throw new InputException(
                $"The Topics settings name '{wrong}', but a topic's name has 1 to 249 letters, digits, dots, hyphens and underscores.");
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw new InputException($"The Topics settings name '{twice}' twice. Give each use a topic of its own.");

        string Text(string key, string usual) => configuration[key]?.Trim() is { Length: > 0 } text ? text : usual;

        int Number(string key, int usual) => configuration[key] is not { Length: > 0 } text ? usual
            : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number
            : throw new InputException($"The setting {key} is '{text}'. Give a whole number above 0.");
    }

    public IReadOnlyList<InputTopic> Inputs { get; }

    public string Readings { get; }

    public string Snapshots { get; }

    public string Rejected { get; }

    /// <summary>For topics that have to be created.</summary>
    public int Partitions { get; }

    /// <summary>How many assets' routine changes a busy worker writes to PostgreSQL each second. The others wait in Redis.</summary>
    public int SettledPerSecond { get; }

    public string GroupOf(WorkerRole role) => $"{_groupPrefix}.{Words.Of(role)}";

    public string[] TopicsOf(WorkerRole role) => role switch
    {
        WorkerRole.Ingest => [.. Inputs.Select(input => input.Name)],
        WorkerRole.Aggregator => [Readings],
        _ => [Snapshots],
    };

    private static IEnumerable<InputTopic> InputsOf(RecordKind kind, string list) => list
        .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
        .Select(parts => new InputTopic(parts[0], kind, FeedFormats.Parse(parts.ElementAtOrDefault(1) ?? "json")));

    [GeneratedRegex("^[A-Za-z0-9._-]{1,249}$")]
    private static partial Regex TopicName();
}
