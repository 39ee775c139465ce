using Survival.Contracts;

namespace Survival.Simulator;

/// <summary>The names that a simulated truck reports, and the fleet file that describes them.</summary>
internal static class HaulTruck
{
    public const string Engine = "engine";
    public const string FinalDrive = "final_drive";
    public const string Alternator = "alternator";

    public const string EngineHours = "engine_hours";
    public const string FuelUsed = "fuel_used";
    public const string Payload = "payload";
    public const string ExhaustTemperature = "exhaust_temp";
    public const string CoolantTemperature = "coolant_temp";
    public const string DriveOilTemperature = "drive_oil_temp";
    public const string Vibration = "drive_vibration";
    public const string BatteryVoltage = "battery_voltage";
    public const string AmbientTemperature = "ambient_temp";

    public const string Overload = "overload";
    public const string ChipDetected = "chip_detected";
    public const string DoorOpen = "door_open";

    public const string Model = "model";
    public const string Site = "site";

    private const double DowntimePerHour = 2000;

    public static FleetSettings Settings { get; } = new()
    {
        Signals = new Dictionary<string, SignalSettings>
        {
            [EngineHours] = new() { Kind = SignalKind.Counter, Unit = "h", MaxPerHour = 1 },
            [FuelUsed] = new() { Kind = SignalKind.Counter, Unit = "l", HighRate = 190 },
            [Payload] = new() { Unit = "t", Range = new(0, 500), Bins = [200, 260] },
            [ExhaustTemperature] = new() { Unit = "°C", Range = new(-40, 900) },
            [CoolantTemperature] = new() { Unit = "°C", Range = new(-40, 150) },
            [DriveOilTemperature] = new() { Unit = "°C", Range = new(-40, 200) },
            [Vibration] = new() { Unit = "mm/s", Range = new(0, 100) },
            [BatteryVoltage] = new() { Unit = "V", Range = new(0, 40) },
            [AmbientTemperature] = new() { Unit = "°C", Range = new(-60, 60), Condition = true },
        },
        Components = new Dictionary<string, ComponentSettings>
        {
            [Engine] = new() { Clock = EngineHours, Costs = CostsOf(180_000, 36, 520_000, 168), LeadTime = 100, WarnAhead = 500 },
            [FinalDrive] = new() { Clock = EngineHours, Costs = CostsOf(45_000, 12, 130_000, 60), LeadTime = 40, WarnAhead = 100 },
            [Alternator] = new() { Clock = EngineHours, Costs = CostsOf(3_500, 2, 3_500, 6), LeadTime = 20, WarnAhead = 100 },
        },
    };

    private static Costs CostsOf(double planned, double plannedHours, double failure, double failureHours) =>
        new(planned, failure) { DowntimePerHour = DowntimePerHour, PlannedDowntimeHours = plannedHours, FailureDowntimeHours = failureHours };
}
