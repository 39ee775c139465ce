using System.Globalization;
using Survival.Contracts;

namespace Survival.Simulator;

/// <summary>A mine's haul trucks, run one day at a time. The caller may replace parts between days, and may read the truth.</summary>
internal sealed class SimulatedFleet
{
    private readonly SimulationOptions _options;
    private readonly OrderedDictionary<string, Truck> _trucks = [];
    private readonly Disorder? _disorder;

    public SimulatedFleet(SimulationOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.ReadingsPerDay);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.ReadingsPerDay, SimulationOptions.MostReadingsPerDay);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Shift?.Multiplier ?? 1);
        _options = options;
        Modes = FailureMode.Under(options.Hazard);
        var chance = new Chance((ulong)options.Seed);
        _disorder = options.Disorder ? new Disorder(chance.Branch(0)) : null;
        var digits = Math.Max(2, options.Assets.ToString(CultureInfo.InvariantCulture).Length);
        for (var number = 1; number <= options.Assets; number++)
        {
            var name = "T" + number.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0');
            _trucks.Add(name, new Truck(name, Modes, chance.Branch(number), options));
        }
    }

    public FleetSettings Settings { get; } = HaulTruck.Settings;

    public IReadOnlyList<FailureMode> Modes { get; }

    public IEnumerable<AssetRecord> Assets => _trucks.Values.Select(truck => truck.Record);

    /// <summary>How many days have been run.</summary>
    public int Day { get; private set; }

    /// <summary>The midnight after the last day run. Every record so far is dated before it.</summary>
    public DateTimeOffset Now => _options.Start.AddDays(Day);

    /// <summary>Every life so far, ended or running.</summary>
    public IEnumerable<TrueLife> Lives => _trucks.Values.SelectMany(truck => truck.Lives);

    /// <summary>The signals, event codes and attributes that truly say something about a component's hazard.</summary>
    public IReadOnlyList<string> DriversOf(string component) => Modes.Single(mode => mode.Component == component).Drivers;

    /// <summary>How hard a truck works, where 1 is the rated load.</summary>
    public double UsualLoadOf(string asset) => _trucks[asset].UsualLoad;

    public TrueLife Running(string asset, string component) => _trucks[asset].Lives.Last(life => life.Component == component);

    /// <summary>The part that an alert or status is about.</summary>
    public TrueLife LifeOf(LifeStatus status) =>
        _trucks[status.Asset].Lives.Last(life => life.Component == status.Component && life.InstalledAt <= (status.InstalledAt ?? _options.Start));

    /// <summary>Runs one day and gives the records that arrive on it. The first day's include the asset records.</summary>
    public SimulatedRecords Step()
    {
        var arrived = new SimulatedRecords();
        foreach (var (name, truck) in _trucks)
        {
            var sent = _disorder is null ? arrived : new SimulatedRecords();
            truck.Work(Day, sent);
            _disorder?.Send(Day, name, sent);
        }

        arrived = _disorder?.ArrivingBy(Day) ?? arrived;
        if (Day++ == 0)
            arrived.Assets.AddRange(Assets);
        return arrived;
    }

    /// <summary>Gives the records that are still on their way.</summary>
    public SimulatedRecords Flush() => _disorder?.ArrivingBy(int.MaxValue) ?? new SimulatedRecords();

    /// <summary>Runs some days, a day's records at a time, and then flushes.</summary>
    public IEnumerable<SimulatedRecords> Stream(int days)
    {
        for (var day = 0; day < days; day++)
            yield return Step();
        yield return Flush();
    }

    /// <summary>Runs some days and gives all of their records.</summary>
    public SimulatedRecords Run(int days)
    {
        var all = new SimulatedRecords();
        foreach (var records in Stream(days))
            all.Add(records);
        return all;
    }

    /// <summary>Has a part replaced when it reaches an age, or at once if it already has, unless it fails first. The earliest order stands.</summary>
    public void Replace(TrueLife life, double atAge = 0)
    {
        if (life.End is null)
            life.OrderReplacement(atAge, notBefore: Day);
    }

    /// <summary>
    /// Has the part that a due alert or status names replaced after its component's lead time, and gives that part. It may have gone
    /// already, with its work order still on the way; its successor is then left alone.
    /// </summary>
    public TrueLife Obey(LifeStatus due)
    {
        var life = LifeOf(due);
        Replace(life, due.Age + Settings.Components[due.Component].LeadTime);
        return life;
    }

    /// <summary>From now on, parts are replaced only when they fail or the caller says so.</summary>
    public void StopPlannedReplacements()
    {
        foreach (var truck in _trucks.Values)
            truck.StopPlannedReplacements();
    }
}
