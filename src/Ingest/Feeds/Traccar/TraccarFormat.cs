using Survival.Ingest.Feeds.Documents;

namespace Survival.Ingest.Feeds.Traccar;

/// <summary>The positions and events that a Traccar server forwards as JSON.</summary>
internal sealed class TraccarFormat : IVendorFormat
{
    // The tracker's odometer and Traccar's sum of GPS hops often disagree, so they stay two signals.
    private static readonly Dictionary<string, (string Signal, Unit Unit)> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        ["hours"] = ("engine_hours", Unit.Milliseconds),
        ["odometer"] = ("odometer", Unit.Thousandths),
        ["obdOdometer"] = ("obd_odometer", Unit.Thousandths),
        ["totalDistance"] = ("gps_distance", Unit.Thousandths),
        ["serviceOdometer"] = ("service_distance", Unit.Thousandths),
        ["fuelUsed"] = ("fuel_used", Unit.Same),
        ["fuel"] = ("fuel_volume", Unit.Same),
        ["fuelLevel"] = ("fuel_level", Unit.Same),
        ["fuelConsumption"] = ("fuel_rate", Unit.Same),
        ["rpm"] = ("engine_speed", Unit.Same),
        ["coolantTemp"] = ("coolant_temperature", Unit.Same),
        ["engineTemp"] = ("engine_temperature", Unit.Same),
        ["engineLoad"] = ("engine_load", Unit.Same),
        ["throttle"] = ("throttle", Unit.Same),
        ["power"] = ("supply_voltage", Unit.Same),
        ["battery"] = ("tracker_battery_voltage", Unit.Same),
        ["batteryLevel"] = ("tracker_battery_level", Unit.Same),
        ["ignition"] = ("ignition", Unit.Same),
        ["motion"] = ("moving", Unit.Same),
    };

    // These describe the tracker, the message or the driver, or repeat a total as a difference.
    private static readonly HashSet<string> Housekeeping = new(
        ("priority event index type status flags sat satVisible gps hdop vdop pdop rssi operator roaming archive approximate distance tripOdometer "
        + "versionFw versionHw iccid phone card driverUniqueId").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public string Title => "Traccar";

    public IReadOnlyList<string> AssetFields { get; } = ["uniqueId", "name"];

    public bool IsRecord(string name) => false;

    public DocumentShape ShapeOf(Node root) =>
        (root["position"] ?? root["event"] ?? root["device"]) is { Children.Count: > 0 } ? DocumentShape.Record : DocumentShape.Foreign;

    public Node? Identity(Node record) => record["device"];

    public IEnumerable<(string Name, string? Value)> Attributes(Node record) =>
        [("model", record["device"]?["model"]?.Text), ("category", record["device"]?["category"]?.Text)];

    public void Read(Node record, ReadingWriter writer)
    {
        if (record["position"] is { Children.Count: > 0 } position)
            ReadPosition(position, writer);
        if (record["event"] is { Children.Count: > 0 } happened && writer.Time(happened["eventTime"], "event.eventTime") is { } time)
        {
            writer.AddEvent("event", happened["type"]?.Text);
            writer.Commit(time);
        }
    }

    /// <summary>Without a fix Traccar repeats the last place and its time, while the sensors' values are new. So the device's time counts.</summary>
    private static void ReadPosition(Node position, ReadingWriter writer)
    {
        if (writer.Time(position["deviceTime"] is { Text: not null } own ? own : position["fixTime"], "position.deviceTime") is not { } time)
            return;
        if (ReadingWriter.Number(position["valid"]?.Text) != 0 && ReadingWriter.Number(position["outdated"]?.Text) != 1)
        {
            writer.Add("latitude", position["latitude"]);
            writer.Add("longitude", position["longitude"]);
            writer.Add("altitude", position["altitude"]);
            writer.Add("speed", position["speed"], Unit.Knots);
        }

        foreach (var attribute in position["attributes"]?.Children ?? [])
            ReadAttribute(attribute, writer);
        writer.Commit(time);
    }

    /// <summary>A number in quotes, unless it has the leading zero, the letters or the length of an identifier.</summary>
    private static bool IsQuantity(string? text) => text is "NaN" or "Infinity" or "-Infinity"
        || (text is { Length: <= 12 } and not ['0', not '.', ..] && !text.Any(char.IsLetter) && ReadingWriter.Number(text) is not null);

    private static void ReadAttribute(Node attribute, ReadingWriter writer)
    {
        if (Known.TryGetValue(attribute.Name, out var known))
        {
            writer.Add(known.Signal, attribute, known.Unit);
        }
        else if (attribute.Is("alarm") || attribute.Is("dtcs"))
        {
            foreach (var code in attribute.Text?.Split([' ', ',']).Distinct() ?? [])
                writer.AddEvent(attribute.Is("alarm") ? "alarm" : "fault", code);
        }
        else if ((attribute.IsLiteral || IsQuantity(attribute.Text)) && !Housekeeping.Contains(attribute.Name))
        {
            writer.Add(FeedSignals.Spell(attribute.Name), attribute);
        }
    }
}
