using Survival.Contracts;

namespace Survival.Simulator;

/// <summary>One simulated part, with what no record shows. Ages are engine hours; a <c>time</c> is days since the start.</summary>
internal sealed class TrueLife
{
    private readonly SimulationOptions _options;
    private readonly RunningTotal _hours;
    private readonly double _hoursAtInstallation;
    private readonly HazardPath _hazard;
    private readonly double _failureTime;
    private double _plannedTime = double.PositiveInfinity;
    private double _orderedTime = double.PositiveInfinity;

    public TrueLife(string asset, FailureMode mode, Duty duty, double time, Chance chance, SimulationOptions options)
    {
        (Asset, Mode, _options, _hours) = (asset, mode, options, duty.Hours);
        _hoursAtInstallation = _hours.At(time);
        InstalledAt = DateOf(time);
        if (mode.Defect is { } defect)
        {
            time = new HazardPath(defect, _hours, time, options.Shift).TimeOf(chance.Exponential());
            DefectAge = AgeAt(time);
        }

        _hazard = new HazardPath(mode.Law, mode.FollowsStrain ? duty.Strain : _hours, time, options.Shift);
        _failureTime = _hazard.TimeOf(chance.Exponential());
        if (options.PlannedReplacements && mode.PlannedAge is { } plannedAge)
            _plannedTime = TimeOf(plannedAge * chance.Between(0.85, 1.15));
    }

    public string Asset { get; }

    public string Component => Mode.Component;

    public FailureMode Mode { get; }

    public DateTimeOffset InstalledAt { get; }

    /// <summary>The age at which the part fails, or would have failed had it been left in.</summary>
    public double FailureAge => AgeAt(_failureTime);

    /// <summary>The age at which the warning signs begin, for a part that gives any.</summary>
    public double? DefectAge { get; }

    /// <summary>The age so far, or at the end.</summary>
    public double Age { get; private set; }

    /// <summary>The work order that ended the life; null while it runs.</summary>
    public WorkOrder? End { get; private set; }

    public bool Failed => End?.Action == MaintenanceAction.Failure;

    /// <summary>What ending the life cost, downtime included; 0 while it runs.</summary>
    public double Cost => End is null ? 0 : Failed ? Costs.FailureTotal : Costs.PlannedTotal;

    /// <summary>When the life ends, as things stand.</summary>
    public double EndTime => Math.Min(_failureTime, Math.Min(_plannedTime, _orderedTime));

    private Costs Costs => HaulTruck.Settings.Components[Component].Costs;

    /// <summary>Failures per hour at an age, given the truck's true duty and any defect.</summary>
    public double HazardRateAt(double age) => _hazard.RatePerDayAt(TimeOf(age)) / _hours.GainOn((int)TimeOf(age));

    public double CumulativeHazardAt(double age) => _hazard.CumulativeHazardAt(TimeOf(age));

    public double AgeAt(double time) => _hours.At(time) - _hoursAtInstallation;

    public void AgeTo(double time) => Age = AgeAt(time);

    public void OrderReplacement(double age, double notBefore) => _orderedTime = Math.Min(_orderedTime, Math.Max(notBefore, TimeOf(age)));

    public void CancelPlannedReplacement() => _plannedTime = double.PositiveInfinity;

    public WorkOrder Finish(string id)
    {
        AgeTo(EndTime);
        var action = EndTime == _failureTime ? MaintenanceAction.Failure : MaintenanceAction.Planned;
        return End = new WorkOrder(Asset, Component, DateOf(EndTime), action) { Id = id, Meter = Sensors.HourMeter(_hours.At(EndTime)) };
    }

    private double TimeOf(double age) => _hours.TimeOf(_hoursAtInstallation + age);

    private DateTimeOffset DateOf(double time) => _options.Start.AddSeconds(Math.Floor(time * TimeSpan.SecondsPerDay));
}
