namespace Survival.Ingest.Feeds.Rfms;

/// <summary>
/// The signal that each field gives. rFMS counts in metres, millilitres, seconds, watt-hours, watts and pascals. Where two fields give one
/// signal, the first that is present counts.
/// </summary>
internal static class RfmsFields
{
    public static readonly (string Field, string Signal, Unit Unit)[] Status =
    [
        ("hrTotalVehicleDistance", "odometer", Unit.Thousandths),
        ("totalEngineHours", "engine_hours", Unit.Same),
        ("totalElectricMotorHours", "motor_hours", Unit.Same),
        ("engineTotalFuelUsed", "fuel_used", Unit.Thousandths),
        ("totalFuelUsedGaseous", "gas_used", Unit.Same),
        ("totalElectricEnergyUsed", "energy_used", Unit.Thousandths),
        ("grossCombinationVehicleWeight", "gross_weight", Unit.Same),
    ];

    public static readonly (string Field, string Signal, Unit Unit)[] Snapshot =
    [
        ("wheelBasedSpeed", "speed", Unit.Same),
        ("tachographSpeed", "speed", Unit.Same),
        ("engineSpeed", "engine_speed", Unit.Same),
        ("electricMotorSpeed", "motor_speed", Unit.Same),
        ("fuelLevel1", "fuel_level", Unit.Same),
        ("fuelLevel2", "fuel_level_2", Unit.Same),
        ("catalystFuelLevel", "def_level", Unit.Same),
        ("ambientAirTemperature", "ambient_temperature", Unit.Same),
        ("parkingBrakeSwitch", "parking_brake", Unit.Same),
        ("hybridBatteryPackRemainingCharge", "battery_charge", Unit.Same),
        ("batteryPackChargingPower", "charging_power", Unit.Thousandths),
    ];

    public static readonly (string Field, string Signal, Unit Unit)[] Position =
    [
        ("latitude", "latitude", Unit.Same),
        ("longitude", "longitude", Unit.Same),
        ("altitude", "altitude", Unit.Same),
        ("speed", "speed", Unit.Same),
    ];

    public static readonly (string Field, string Signal, Unit Unit)[] Uptime =
    [
        ("serviceDistance", "service_distance", Unit.Thousandths),
        ("engineCoolantTemperature", "coolant_temperature", Unit.Same),
        ("hvessOutletCoolantTemperature", "battery_coolant_temperature", Unit.Same),
        ("hvessTemperature", "battery_temperature", Unit.Same),
        ("serviceBrakeAirPressureCircuit1", "brake_pressure_1", Unit.Thousandths),
        ("serviceBrakeAirPressureCircuit2", "brake_pressure_2", Unit.Thousandths),
        ("bellowPressureFrontAxleLeft", "bellow_pressure_front_left", Unit.Thousandths),
        ("bellowPressureFrontAxleRight", "bellow_pressure_front_right", Unit.Thousandths),
        ("bellowPressureRearAxleLeft", "bellow_pressure_rear_left", Unit.Thousandths),
        ("bellowPressureRearAxleRight", "bellow_pressure_rear_right", Unit.Thousandths),
    ];

    public static readonly (string Field, string Signal, Unit Unit)[] Accumulated =
    [
        ("durationWheelbasedSpeedOverZero", "moving_hours", Unit.Seconds),
        ("durationWheelbasedSpeedZero", "standing_hours", Unit.Seconds),
        ("durationCruiseControlActive", "cruise_hours", Unit.Seconds),
        ("distanceCruiseControlActive", "cruise_distance", Unit.Thousandths),
        ("distanceBrakePedalActiveSpeedOverZero", "braking_distance", Unit.Thousandths),
        ("fuelWheelbasedSpeedOverZero", "fuel_used_moving", Unit.Thousandths),
        ("fuelWheelbasedSpeedZero", "fuel_used_standing", Unit.Thousandths),
        ("fuelConsumptionDuringCruiseActive", "fuel_used_cruise", Unit.Thousandths),
        ("fuelWheelbasedSpeedOverZeroGaseous", "gas_used_moving", Unit.Same),
        ("fuelWheelbasedSpeedZeroGaseous", "gas_used_standing", Unit.Same),
        ("fuelConsumptionDuringCruiseActiveGaseous", "gas_used_cruise", Unit.Same),
        ("electricEnergyWheelbasedSpeedOverZero", "energy_used_moving", Unit.Thousandths),
        ("electricEnergyWheelbasedSpeedZero", "energy_used_standing", Unit.Thousandths),
        ("electricEnergyConsumptionDuringCruiseActive", "energy_used_cruise", Unit.Thousandths),
        ("electricEnergyAux", "energy_used_auxiliary", Unit.Thousandths),
        ("brakePedalCounterSpeedOverZero", "brake_count", Unit.Same),
        ("kneelingCounter", "kneeling_count", Unit.Same),
        ("chairliftCounter", "chairlift_count", Unit.Same),
        ("stopRequestCounter", "stop_request_count", Unit.Same),
        ("pramRequestCounter", "pram_request_count", Unit.Same),
    ];
}
