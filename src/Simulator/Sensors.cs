using Survival.Contracts;

namespace Survival.Simulator;

/// <summary>Turns one truck's true state into noisy readings.</summary>
internal sealed class Sensors(string asset, Duty duty, Chance chance, SimulationOptions options)
{
    private static readonly Dictionary<string, int> NoEvents = [];

    // No two trucks' sensors are calibrated alike.
    private readonly double _coolantOffset = chance.Normal(1.5);
    private readonly double _driveOilOffset = chance.Normal(1.5);
    private readonly double _vibrationOffset = chance.Between(-0.4, 0.4);

    public static double HourMeter(double hours) => Math.Round(hours, 3);

    /// <param name="time">Days since the start.</param>
    /// <param name="defectHours">How long the final drive has run with a defect; 0 for a sound one.</param>
    public Reading Read(double time, double defectHours)
    {
        var date = options.Start.AddSeconds(Math.Round(time * TimeSpan.SecondsPerDay));
        var load = duty.LoadOn((int)time);
        var season = -11 * Math.Cos(Math.Tau * (date.DayOfYear - 15) / 365.25);
        var ambient = 18 + season - (5 * Math.Cos(Math.Tau * (time - 0.125))) + chance.Normal(2.5);
        var signals = new Dictionary<string, double>(HaulTruck.Settings.Signals.Count)
        {
            [HaulTruck.EngineHours] = HourMeter(duty.Hours.At(time)),
            [HaulTruck.FuelUsed] = Math.Round(duty.Fuel.At(time), 1),
            [HaulTruck.Payload] = Gauge(220 * load, 12),
            [HaulTruck.ExhaustTemperature] = Gauge(290 + (210 * load) + (1.2 * ambient), 14),
            [HaulTruck.CoolantTemperature] = Gauge(82 + _coolantOffset + (0.3 * ambient), 1.8),
            [HaulTruck.DriveOilTemperature] = Gauge(58 + _driveOilOffset + (0.7 * ambient) + (0.07 * defectHours), 2),
            [HaulTruck.Vibration] = Gauge(3 + _vibrationOffset + (0.022 * defectHours), 0.35, digits: 2),
            [HaulTruck.BatteryVoltage] = Gauge(27.6, 0.25, digits: 2),
            [HaulTruck.AmbientTemperature] = Math.Round(ambient, 1) + 0.0, // Adding zero turns -0 into 0.
        };

        // A reading flags at most one event, so that it fits one row of a file.
        var chip = Occurs(perDay: 0.004 + (0.004 * defectHours));
        var overload = Occurs(perDay: 0.12 * Math.Pow(load, 6));
        var door = Occurs(perDay: 0.05);
        var code = chip ? HaulTruck.ChipDetected : overload ? HaulTruck.Overload : door ? HaulTruck.DoorOpen : null;
        return new Reading(asset, date) { Signals = signals, Events = code is null ? NoEvents : new Dictionary<string, int> { [code] = 1 } };
    }

    private double Gauge(double level, double noise, int digits = 1) => Math.Round(level + chance.Normal(noise), digits);

    private bool Occurs(double perDay) => chance.Happens(1 - Math.Exp(-perDay / options.ReadingsPerDay));
}
