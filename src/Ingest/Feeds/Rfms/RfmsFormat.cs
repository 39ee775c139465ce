using Survival.Ingest.Feeds.Documents;

namespace Survival.Ingest.Feeds.Rfms;

/// <summary>
/// rFMS 4 vehicle statuses and positions. Each is one reading, at the time that the vehicle made it. Drivers' identities are not
/// read.
/// </summary>
internal sealed class RfmsFormat : IVendorFormat
{
    private static readonly string[] Lists = ["vehicleStatuses", "vehiclePositions"];
    private static readonly string[] PageFields = [.. Lists, "vehicleStatusResponse", "vehiclePositionResponse", "moreDataAvailable"];

    public string Title => "rFMS";

    public IReadOnlyList<string> AssetFields { get; } = ["vin"];

    public bool IsRecord(string name) => Lists.Contains(name, StringComparer.OrdinalIgnoreCase);

    public DocumentShape ShapeOf(Node root) =>
        (root["vin"] ?? root["createdDateTime"]) is not null ? DocumentShape.Record
        : PageFields.Any(field => root[field] is not null) && root["vehicleResponse"] is null ? DocumentShape.Page
        : DocumentShape.Foreign;

    public Node? Identity(Node record) => record;

    public IEnumerable<(string Name, string? Value)> Attributes(Node record) => [];

    public void Read(Node record, ReadingWriter writer)
    {
        if (writer.Time(record["createdDateTime"], "createdDateTime") is not { } time)
            return;

        // A position has at its top what a status has in snapshotData.
        var (snapshot, totals) = (record["snapshotData"] ?? record, record["accumulatedData"]);
        Add(record, RfmsFields.Status, writer);
        Add(snapshot, RfmsFields.Snapshot, writer);
        Add(snapshot["gnssPosition"], RfmsFields.Position, writer);
        Add(record["uptimeData"], RfmsFields.Uptime, writer);
        Add(totals, RfmsFields.Accumulated, writer);
        foreach (var axle in snapshot.All("vehicleAxles"))
            writer.Add($"axle_load_{axle["vehicleAxlePosition"]?.Text}", axle["vehicleAxleLoad"]);
        foreach (var histogramClass in totals?.Children.Where(child => child.Name.EndsWith("Class", StringComparison.OrdinalIgnoreCase)) ?? [])
            AddClass(histogramClass, writer);
        AddEvents(record, writer);
        writer.Commit(time);
    }

    private static void Add(Node? node, (string Field, string Signal, Unit Unit)[] fields, ReadingWriter writer)
    {
        foreach (var (field, signal, unit) in fields)
            writer.Add(signal, node?[field], unit);
    }

    /// <summary>
    /// One counter a class: the time spent in it, or else the distance. With its fuel and energy as well, a truck would come near the limit
    /// on signals.
    /// </summary>
    private static void AddClass(Node node, ReadingWriter writer)
    {
        var label = node["label"]?.Text is { } text ? text.ToLowerInvariant() : $"{Bound(node["from"], "min")}_to_{Bound(node["to"], "max")}";
        var name = $"{FeedSignals.Spell(node.Name)}_{label}";
        if (node["seconds"] is { Text: not null } seconds)
            writer.Add($"{name}_hours", seconds, Unit.Seconds);
        else
            writer.Add($"{name}_km", node["meters"], Unit.Thousandths);
    }

    /// <summary>Spelt one way, so that 20 and 20.0 are one class.</summary>
    private static string Bound(Node? bound, string open) =>
        ReadingWriter.Number(bound?.Text) is { } number ? FormattableString.Invariant($"{number + 0.0}") : open;

    /// <summary>
    /// The trigger is an event even when it is only the timer, so that a status with no values still shows the vehicle to be alive.
    /// </summary>
    private static void AddEvents(Node record, ReadingWriter writer)
    {
        var trigger = record["triggerType"];
        writer.AddEvent("trigger", (trigger?.Text ?? trigger?["triggerType"]?.Text)?.ToLowerInvariant());
        var lit = new[] { trigger, record["uptimeData"] }
            .SelectMany(node => node?.All("tellTaleInfo") ?? [])
            .Select(lamp => (Name: LampName(lamp)?.ToLowerInvariant(), State: lamp["state"]?.Text?.ToLowerInvariant()))
            .Where(lamp => lamp is (not null, "red" or "yellow"));
        foreach (var (name, state) in lit.Distinct())
            writer.AddEvent("telltale", $"{name}_{state}");
    }

    private static string? LampName(Node lamp) =>
        lamp["tellTale"]?.Text is { } name and not "OEM_SPECIFIC_TELL_TALE" ? name : (lamp["oemTellTale"] ?? lamp["tellTale"])?.Text;
}
