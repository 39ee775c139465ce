using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Snapshots;
using Survival.Models.Lives;

namespace Survival.HazardScorer.Tests;

/// <summary>One asset's history, written a line at a time. Times are days from the start of 2020.</summary>
internal sealed class Truck
{
    public static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly SortedDictionary<long, OpenSnapshot> _snapshots = [];
    private readonly List<WorkOrder> _orders = [];

    public ComponentSettings Engine { get; init; } = new() { Clock = "hours", Costs = new Costs(1, 10) };

    public SignalSettings Hours { get; init; } = new() { Kind = SignalKind.Counter };

    public AssetRecord Record { get; init; } = new("T1");

    public FleetSettings Fleet => new()
    {
        Signals = new Dictionary<string, SignalSettings> { ["hours"] = Hours },
        Components = new Dictionary<string, ComponentSettings> { ["engine"] = Engine },
    };

    public AssetHistory History => new(Record, _orders, [.. _snapshots.Values.Select(open => Snapshot.FromBytes(open.ToBytes()))]);

    public static DateTimeOffset Day(double day) => Start.AddDays(day);

    public Truck Reads(double day, double value, string signal = "hours")
    {
        var period = Ticks.PeriodOf(Day(day).UtcTicks, Fleet.Period);
        _snapshots.TryAdd(period, new OpenSnapshot(period));
        _snapshots[period].Add(Day(day).UtcTicks, [new Measurement(signal, value, IsEvent: false)], _ => []);
        return this;
    }

    public Truck ReadsEvery(double days, params double[] values)
    {
        for (var i = 0; i < values.Length; i++)
            Reads(i * days, values[i]);
        return this;
    }

    public Truck Order(double day, MaintenanceAction action, double? meter = null, string? position = null)
    {
        _orders.Add(new WorkOrder("T1", "engine", Day(day), action) { Meter = meter, Position = position });
        return this;
    }

    public IReadOnlyList<LifeHistory> Lives(double today = 100) => LifeHistory.Of(History, Fleet, Day(today));

    public ScoredAsset Score(double today = 100) =>
        Scorer.Rescore(new ScoringRules(1, Fleet, new Dictionary<string, ServingModel>()), History, [], LatestPeriod.Closed, Day(today));
}
