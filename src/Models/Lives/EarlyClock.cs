using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;
using Survival.Models.Meters;

namespace Survival.Models.Lives;

/// <summary>
/// A counter clock before its first reading, for work orders that give no meter. It runs straight between what is known: 0 on entering
/// service, other work orders' meters, and the first reading. Before all of those it runs back at the pace of the first 30 days of readings.
/// </summary>
internal sealed class EarlyClock
{
    private const long PaceWindow = 30 * TimeSpan.TicksPerDay;

    private readonly List<Point> _known;
    private readonly Point? _firstReading;
    private readonly double _gainPerTick;

    /// <param name="clock">The meter that will read the snapshots. It is left as it is.</param>
    public EarlyClock(Meter clock, FleetSettings fleet, AssetHistory asset, IEnumerable<Snapshot> snapshots)
    {
        var meter = new Meter(clock.Name, clock.MaxPerHour) { Disbelieved = clock.Disbelieved };
        foreach (var snapshot in snapshots.TakeWhile(snapshot => !(snapshot.FirstTime > _firstReading?.Time + PaceWindow)))
        {
            meter.Read(snapshot.Signal(clock.Name), findings: null);
            if (meter.HasValue)
                _firstReading ??= meter.Track[0];
        }

        var metered = asset.WorkOrders
            .Where(order => order.Meter is not null && fleet.Components.GetValueOrDefault(order.Component)?.Clock == clock.Name)
            .Select(order => new Point(order.Time.UtcTicks, order.Meter!.Value));
        if (asset.Record.InService is { } inService)
            metered = metered.Append(new Point(inService.UtcTicks, 0));
        _known = [.. metered.Where(point => !(point.Time >= _firstReading?.Time)).OrderBy(point => point.Time).ThenBy(point => point.Value)];
        if (_firstReading is not { } first)
            return;
        _known.Add(first);
        if (meter.Track[^1].Time > first.Time)
            _gainPerTick = (meter.Total - first.Value) / (meter.Track[^1].Time - first.Time);
    }

    /// <summary>Readings up to this time can still change an estimate that was given.</summary>
    public long UnsettledUntil { get; private set; }

    /// <summary>The highest meter on any work order: how far an asset without telemetry is known to have run.</summary>
    public double? HighestMeter => _known.Count > 0 && _known.Max(point => point.Value) is > 0 and var highest ? highest : null;

    public Mark WithMeter(Mark mark) => mark.Meter is not null || mark.Time >= _firstReading?.Time ? mark : mark with { Meter = Estimate(mark.Time) };

    private double? Estimate(long time)
    {
        if (_known.Count == 0 || time > _known[^1].Time)
            return null;
        if (time >= _known[0].Time)
            return ClockTrack.At(_known, time);
        if (_firstReading is not { } first)
            return null;
        UnsettledUntil = first.Time + PaceWindow;
        return Math.Max(0, _known[0].Value - (_gainPerTick * (_known[0].Time - time)));
    }
}
