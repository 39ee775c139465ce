using System.Text.Json;
using System.Text.RegularExpressions;
using Survival.Contracts;

namespace Survival.Ingest.Feeds;

/// <summary>The names and units that all vendors' formats are converted to. Users' fleet files rely on them, so they never change.</summary>
internal static partial class FeedSignals
{
    public static IReadOnlyDictionary<string, SignalSettings> All { get; } = new (SignalKind Kind, string? Unit, string Names)[]
    {
        (SignalKind.Counter, "h", "engine_hours motor_hours idle_hours idle_nonoperating_hours pto_hours regeneration_hours"),
        (SignalKind.Counter, "h", "moving_hours standing_hours cruise_hours"),
        (SignalKind.Counter, "km", "odometer obd_odometer gps_distance cruise_distance braking_distance"),
        (SignalKind.Counter, "l", "fuel_used fuel_used_moving fuel_used_standing fuel_used_cruise"),
        (SignalKind.Counter, "kg", "payload_total gas_used gas_used_moving gas_used_standing gas_used_cruise"),
        (SignalKind.Counter, "kWh", "energy_used energy_used_moving energy_used_standing energy_used_cruise energy_used_auxiliary"),
        (SignalKind.Counter, null, "load_count brake_count kneeling_count chairlift_count stop_request_count pram_request_count"),
        (SignalKind.Gauge, "km/h", "speed max_speed_24h"),
        (SignalKind.Gauge, "rpm", "engine_speed motor_speed"),
        (SignalKind.Gauge, "%", "fuel_level fuel_level_2 def_level battery_charge tracker_battery_level engine_load load_factor_24h throttle"),
        (SignalKind.Gauge, "l", "fuel_volume fuel_used_24h"),
        (SignalKind.Gauge, "l/h", "fuel_rate"),
        (SignalKind.Gauge, "°C", "coolant_temperature engine_temperature ambient_temperature battery_temperature battery_coolant_temperature"),
        (SignalKind.Gauge, "kPa", "brake_pressure_1 brake_pressure_2"),
        (SignalKind.Gauge, "kPa", "bellow_pressure_front_left bellow_pressure_front_right bellow_pressure_rear_left bellow_pressure_rear_right"),
        (SignalKind.Gauge, "kg", "gross_weight"),
        (SignalKind.Gauge, "km", "service_distance"),
        (SignalKind.Gauge, "kW", "charging_power"),
        (SignalKind.Gauge, "V", "supply_voltage tracker_battery_voltage"),
        (SignalKind.Gauge, "m", "altitude"),
        (SignalKind.Gauge, null, "engine_running ignition moving parking_brake"),
        (SignalKind.Ignore, "°", "latitude longitude"),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, new SignalSettings { Kind = row.Kind, Unit = row.Unit }))).ToDictionary();

    /// <summary>What a fleet file should say of a signal, or null if it is not one of ours.</summary>
    public static SignalSettings? Settings(string name) => All.GetValueOrDefault(name)
        ?? (HistogramClass().Match(name) is { Success: true } match ? All[match.Groups[1].Value == "km" ? "odometer" : "engine_hours"] : null);

    /// <summary>A vendor's own name in the style of ours.</summary>
    public static string Spell(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    [GeneratedRegex("_class_.+_(hours|km)$")]
    private static partial Regex HistogramClass();
}
