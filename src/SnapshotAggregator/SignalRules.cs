using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.SnapshotAggregator;

/// <summary>What the fleet file says about single values. For one thread at a time.</summary>
internal sealed class SignalRules
{
    private static readonly SignalRange AnyNumber = new(-Limits.Magnitude, Limits.Magnitude);

    private readonly FleetSettings _fleet;
    private readonly Dictionary<string, double[]> _binEdges;

    // The range of the signal last seen at each place in a reading. Readings nearly always list their signals in one order.
    private (string? Name, double Minimum, double Maximum)[] _recent = [];

    public SignalRules(FleetSettings fleet)
    {
        _fleet = fleet;
        _binEdges = fleet.Signals.ToDictionary(signal => signal.Key, signal => signal.Value.Bins.ToArray());
        BinEdgesOf = name => _binEdges.GetValueOrDefault(name, []);
    }

    public TimeSpan Period => _fleet.Period;

    public Func<string, double[]> BinEdgesOf { get; }

    public bool AllowsAll(ReadOnlySpan<Measurement> measurements)
    {
        if (_recent.Length < measurements.Length)
            Array.Resize(ref _recent, measurements.Length);
        for (var i = 0; i < measurements.Length; i++)
        {
            ref readonly var measurement = ref measurements[i];
            if (measurement.IsEvent)
                continue;
            ref var recent = ref _recent[i];
            if (!ReferenceEquals(recent.Name, measurement.Name))
            {
                var range = RangeOf(measurement.Name);
                recent = (measurement.Name, range.Minimum, range.Maximum);
            }

            if (!(measurement.Value >= recent.Minimum && measurement.Value <= recent.Maximum))
                return false;
        }

        return true;
    }

    /// <summary>Why a value must be dropped, or null if it stands.</summary>
    public string? Objection(Measurement measurement)
    {
        var (name, value, range) = (measurement.Name, measurement.Value, RangeOf(measurement.Name));
        if (measurement.IsEvent || (value >= range.Minimum && value <= range.Maximum))
            return null;
        return Math.Abs(value) <= Limits.Magnitude
            ? FormattableString.Invariant(
                $"{name} is {value}, outside its range of {range.Minimum} to {range.Maximum}. Check the sensor, or widen `range` in the fleet file.")
            : FormattableString.Invariant($"{name} is {value}, which is not a usable number. Leave out a value that was not measured.");
    }

    private SignalRange RangeOf(string name) => _fleet.Signals.GetValueOrDefault(name)?.Range is { } range
        ? new SignalRange(Math.Max(range.Minimum, AnyNumber.Minimum), Math.Min(range.Maximum, AnyNumber.Maximum))
        : AnyNumber;
}
