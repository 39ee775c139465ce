namespace Survival.Simulator;

/// <summary>How one component truly fails.</summary>
/// <param name="Law">The hazard of failure, counted from installation or, with <see cref="Defect"/>, from when the defect starts.</param>
internal sealed record FailureMode(string Component, WeibullLaw Law)
{
    /// <summary>Whether the law counts <see cref="Duty.Strain"/> rather than hours.</summary>
    public bool FollowsStrain { get; init; }

    /// <summary>The hazard of a defect starting. A part with this law fails only after one has.</summary>
    public WeibullLaw? Defect { get; init; }

    /// <summary>The hours at about which the workshop replaces the part.</summary>
    public double? PlannedAge { get; init; }

    /// <summary>The signals, event codes and attributes that say anything about the hazard, beyond age.</summary>
    public IReadOnlyList<string> Drivers { get; init; } = [];

    public static IReadOnlyList<FailureMode> Under(HazardKind kind)
    {
        var engine = new FailureMode(HaulTruck.Engine, new WeibullLaw(3.5, 9000)) { PlannedAge = 14_000 };
        var finalDrive = new FailureMode(HaulTruck.FinalDrive, new WeibullLaw(1.3, 8000)) { PlannedAge = 12_000 };
        var alternator = new FailureMode(HaulTruck.Alternator, new WeibullLaw(1, 7000));
        return kind switch
        {
            HazardKind.AgeOnly => [engine, finalDrive, alternator],
            HazardKind.Constant =>
                [engine with { Law = engine.Law with { Shape = 1 } }, finalDrive with { Law = finalDrive.Law with { Shape = 1 } }, alternator],
            _ =>
            [
                engine with
                {
                    Law = new WeibullLaw(8, 8000),
                    FollowsStrain = true,
                    Drivers = [HaulTruck.FuelUsed, HaulTruck.Payload, HaulTruck.ExhaustTemperature, HaulTruck.Overload, HaulTruck.Site],
                },
                finalDrive with
                {
                    Defect = finalDrive.Law,
                    Law = new WeibullLaw(5, 240),
                    Drivers = [HaulTruck.Vibration, HaulTruck.DriveOilTemperature, HaulTruck.ChipDetected],
                },
                alternator,
            ],
        };
    }
}
