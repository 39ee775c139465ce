using Survival.Ingest.Feeds.Documents;

namespace Survival.Ingest.Feeds.Iso15143;

/// <summary>The signal that each section gives. A section has a second name where vendors use that of its time series.</summary>
internal static class Sections
{
    private static readonly Dictionary<string, Action<Node, ReadingWriter>> Known = new (string Names, Action<Node, ReadingWriter> Read)[]
    {
        ("CumulativeOperatingHours", Hours("engine_hours")),
        ("CumulativeIdleHours CumulativeIdleOperatingHours", Hours("idle_hours")),
        ("CumulativeIdleNonOperatingHours CumulativeNonProductiveIdleHours", Hours("idle_nonoperating_hours")),
        ("CumulativePowerTakeOffHours", Hours("pto_hours")),
        ("CumulativeActiveRegenerationHours CumulativeNonProductiveRegenerationHours", Hours("regeneration_hours")),
        ("CumulativeLoadCount", Plain("load_count", "Count")),
        ("CumulativePayloadTotals CumulativePayloadTotal", Measured("payload_total", "Payload", "PayloadUnits", Units.Mass)),
        ("Distance", Measured("odometer", "Odometer", "OdometerUnits", Units.Distance)),
        ("FuelUsed CumulativeFuelUsed", Measured("fuel_used", "FuelConsumed", "FuelUnits", Units.Volume)),
        ("FuelUsedLast24 FuelUsedInThePreceding24Hours", Measured("fuel_used_24h", "FuelConsumed", "FuelUnits", Units.Volume)),
        ("MaximumSpeedLast24 PeakDailySpeed", Measured("max_speed_24h", "Speed", "SpeedUnits", Units.Speed)),
        ("FuelRemaining FuelRemainingRatio", Plain("fuel_level", "Percent")),
        ("DEFRemaining", Plain("def_level", "Percent")),
        ("AverageLoadFactorLast24 AverageDailyEngineLoadFactor", Plain("load_factor_24h", "Percent")),
        ("EngineStatus EngineCondition", Plain("engine_running", "Running")),
        ("Location Locations", Location),
        ("FaultCode FaultCodes Fault Faults DiagnosticTroubleCode", Code("fault")),
        ("CautionCode CautionCodes CautionDescription", Code("caution")),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Read))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static bool IsKnown(string name) => Known.ContainsKey(name);

    public static void Read(Node section, ReadingWriter writer)
    {
        if (Known.TryGetValue(section.Name, out var read))
            read(section, writer);
        else if (section["CodeIdentifier"] is { } code)
            writer.AddEvent("fault", code.Text);
        else
            Extension(section, writer);
    }

    private static Action<Node, ReadingWriter> Plain(string signal, string field) => (section, writer) => writer.Add(signal, section[field]);

    private static Action<Node, ReadingWriter> Code(string kind) => (section, writer) =>
        writer.AddEvent(kind, (section["CodeIdentifier"] ?? section["Identifier"] ?? section["Code"])?.Text);

    private static Action<Node, ReadingWriter> Hours(string signal) => (section, writer) =>
    {
        var value = section["Hour"] ?? section["Hours"];
        if (value?.Text is { } text && Units.DurationHours(text) is { } hours)
            writer.Add(signal, hours);
        else
            writer.Add(signal, value);
    };

    private static Action<Node, ReadingWriter> Measured(string signal, string field, string unitField, Func<string, Unit?> units) =>
        (section, writer) => Convert(signal, section[field], section[unitField], units, writer);

    /// <summary>Without a named unit a value is in the standard's, which is ours.</summary>
    private static void Convert(string signal, Node? value, Node? named, Func<string, Unit?> units, ReadingWriter writer)
    {
        if (named?.Text is not { } name)
            writer.Add(signal, value);
        else if (units(Units.Key(name)) is { } unit)
            writer.Add(signal, value, unit);
        else if (value?.Text is not null)
            writer.Fault($"{named.Name} is {Spelling.Quote(name)}, which is not a known unit, so {signal} was left out.");
    }

    private static void Location(Node section, ReadingWriter writer)
    {
        writer.Add("latitude", section["Latitude"]);
        writer.Add("longitude", section["Longitude"]);

        // AEMP 1.2 may wrap the number in an element that is named after its unit.
        if (section["Altitude"]?.Children is [var inner])
            Convert("altitude", inner, new Node("Altitude", inner.Name), Units.Height, writer);
        else
            Convert("altitude", section["Altitude"], section["AltitudeUnits"], Units.Height, writer);
    }

    /// <summary>
    /// A vendor's own section, such as an oil pressure, is a signal in the vendor's unit. Where it has several numbers, each is one.
    /// </summary>
    private static void Extension(Node section, ReadingWriter writer)
    {
        var numbers = section.Children.Where(value => !value.Is("datetime") && ReadingWriter.Number(value.Text) is not null).ToList();
        if (numbers.Exists(value => !value.Is("Value")))
            numbers.RemoveAll(value => value.Is("Value"));
        var name = FeedSignals.Spell(section.Name[..Math.Min(section.Name.Length, Core.Limits.NameLength + 1)]);
        foreach (var value in numbers)
            writer.Add(numbers.Count == 1 ? name : $"{name}_{FeedSignals.Spell(value.Name)}", value);
    }
}
