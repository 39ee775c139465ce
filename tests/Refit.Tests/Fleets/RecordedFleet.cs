using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.Simulator;

namespace Survival.Refit.Tests.Fleets;

/// <summary>A fleet's records, kept in memory as the history that a refit reads.</summary>
internal sealed class RecordedFleet(FleetSettings settings)
{
    private readonly SortedDictionary<string, Asset> _assets = new(StringComparer.Ordinal);
    private DateTimeOffset _latest = DateTimeOffset.UnixEpoch;

    public FleetSettings Settings { get; set; } = settings;

    public FleetHistory History => new(Settings, _latest, [.. _assets.Keys], Load);

    public RecordedFleet Add(SimulatedRecords records)
    {
        records.Assets.ForEach(Add);
        records.Readings.ForEach(Add);
        records.WorkOrders.ForEach(Add);
        return this;
    }

    public void Add(AssetRecord record) => AssetOf(record.Asset, _latest).Record = record;

    public void Add(WorkOrder order) => AssetOf(order.Asset, order.Time).Orders.Add(order);

    public void Add(Reading reading)
    {
        var (asset, period) = (AssetOf(reading.Asset, reading.Time), Ticks.PeriodOf(reading.Time.UtcTicks, Settings.Period));
        if (!asset.Periods.TryGetValue(period, out var open))
            asset.Periods[period] = open = new OpenSnapshot(period);
        Measurement[] measurements =
        [
            .. reading.Signals.Select(signal => new Measurement(signal.Key, signal.Value, false)),
            .. reading.Events.Select(code => new Measurement(code.Key, code.Value, true)),
        ];
        open.Add(reading.Time.UtcTicks, measurements, name => [.. Settings.Signals.GetValueOrDefault(name)?.Bins ?? []]);
        asset.Snapshots[period] = open.View();
    }

    private AssetHistory Load(string name) => new(_assets[name].Record, _assets[name].Orders, [.. _assets[name].Snapshots.Values]);

    private Asset AssetOf(string name, DateTimeOffset time)
    {
        _latest = time > _latest ? time : _latest;
        return _assets.TryGetValue(name, out var asset) ? asset : _assets[name] = new Asset { Record = new AssetRecord(name) };
    }

    private sealed class Asset
    {
        public required AssetRecord Record { get; set; }

        public List<WorkOrder> Orders { get; } = [];

        public Dictionary<long, OpenSnapshot> Periods { get; } = [];

        public SortedList<long, Snapshot> Snapshots { get; } = [];
    }
}
