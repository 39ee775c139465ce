using Survival.Contracts;

namespace Survival.Simulator;

/// <summary>One truck and the parts that it has had.</summary>
internal sealed class Truck
{
    private readonly Duty _duty;
    private readonly Sensors _sensors;
    private readonly Chance _luck;
    private readonly List<TrueLife>[] _lives;
    private SimulationOptions _options;

    public Truck(string name, IReadOnlyList<FailureMode> modes, Chance chance, SimulationOptions options)
    {
        _options = options;
        _duty = new Duty(chance.Branch(0));
        _sensors = new Sensors(name, _duty, chance.Branch(1), options);
        _luck = chance.Branch(2);
        Record = new AssetRecord(name)
        {
            InService = options.Start,
            Attributes = new Dictionary<string, string>
            {
                [HaulTruck.Model] = chance.Happens(0.5) ? "HT-220" : "HT-240",
                [HaulTruck.Site] = _duty.UsualLoad + chance.Normal(0.15) > 1 ? "deep-pit" : "ridge",
            },
        };
        _lives = [.. modes.Select(_ => new List<TrueLife>())];
        for (var slot = 0; slot < modes.Count; slot++)
            Install(slot, modes[slot], time: 0);
    }

    public AssetRecord Record { get; }

    public double UsualLoad => _duty.UsualLoad;

    public IEnumerable<TrueLife> Lives => _lives.SelectMany(lives => lives);

    public void Work(int day, SimulatedRecords records)
    {
        for (var index = 0; index < _options.ReadingsPerDay; index++)
        {
            var time = day + ((index + 0.5) / _options.ReadingsPerDay);
            AdvanceTo(time, records);
            var defectHours = 0.0;
            foreach (var lives in _lives)
                defectHours = Math.Max(defectHours, lives[^1].Age - lives[^1].DefectAge ?? 0);
            records.Readings.Add(_sensors.Read(time, defectHours));
        }

        AdvanceTo(day + 1, records);
    }

    public void StopPlannedReplacements()
    {
        _options = _options with { PlannedReplacements = false };
        foreach (var lives in _lives)
            lives[^1].CancelPlannedReplacement();
    }

    private void AdvanceTo(double time, SimulatedRecords records)
    {
        for (var slot = 0; slot < _lives.Length; slot++)
        {
            var lives = _lives[slot];
            while (lives[^1] is var life && life.EndTime < time)
            {
                records.WorkOrders.Add(life.Finish($"WO-{Record.Asset}-{slot + 1}{lives.Count:000}"));
                Install(slot, life.Mode, life.EndTime);
            }

            lives[^1].AgeTo(time);
        }
    }

    private void Install(int slot, FailureMode mode, double time) =>
        _lives[slot].Add(new TrueLife(Record.Asset, mode, _duty, time, _luck.Branch(slot).Branch(_lives[slot].Count), _options));
}
