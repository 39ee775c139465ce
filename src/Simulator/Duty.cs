namespace Survival.Simulator;

/// <summary>
/// The work that one truck does, past and future. It does not depend on the parts, so a life's failure is known from its installation.
/// Times are days since the start, and a day's work is spread evenly over it.
/// </summary>
internal sealed class Duty
{
    public const double LightestLoad = 0.65;
    public const double HeaviestLoad = 1.35;

    private const double WearExponent = 2.2;
    private const double IdleLitresPerHour = 25;
    private const double LitresPerHourAtLoad = 135;

    private readonly Chance _chance;
    private readonly double _usualHours;
    private readonly List<double> _loads = [];
    private double _route = 1;

    public Duty(Chance chance)
    {
        _chance = chance;
        UsualLoad = chance.Between(LightestLoad, HeaviestLoad);
        _usualHours = chance.Between(15.5, 19);
        Hours = new RunningTotal(PlanDay);
        Fuel = new RunningTotal(PlanDay);
        Strain = new RunningTotal(PlanDay);
    }

    /// <summary>How hard this truck works, where 1 is the rated load.</summary>
    public double UsualLoad { get; }

    public RunningTotal Hours { get; }

    /// <summary>Litres.</summary>
    public RunningTotal Fuel { get; }

    /// <summary>The hours at rated load that would wear an engine as much: ∫ load^2.2 dh.</summary>
    public RunningTotal Strain { get; }

    public double LoadOn(int day)
    {
        while (_loads.Count <= day)
            PlanDay();
        return _loads[day];
    }

    private void PlanDay()
    {
        // A truck moves to another haul road about four times a year, and stands for a day about once a month.
        if (_chance.Happens(1.0 / 90))
            _route = _chance.Between(0.88, 1.12);
        var load = UsualLoad * _route * _chance.Between(0.9, 1.1);
        var hours = _chance.Happens(1.0 / 30) ? _chance.Between(0.5, 3) : _usualHours + _chance.Between(-2, 2);
        _loads.Add(load);
        Hours.AddDay(hours);
        Fuel.AddDay(hours * (IdleLitresPerHour + (LitresPerHourAtLoad * load)));
        Strain.AddDay(hours * Math.Pow(load, WearExponent));
    }
}
