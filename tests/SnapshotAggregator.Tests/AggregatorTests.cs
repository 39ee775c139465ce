using Survival.Contracts;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.SnapshotAggregator.Tests;

public sealed class AggregatorTests
{
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly SignalRules _rules = new(new FleetSettings
    {
        Signals = new Dictionary<string, SignalSettings> { ["coolant"] = new() { Range = new SignalRange(-40, 150) } },
    });

    private readonly Dictionary<long, byte[]> _stored = [];
    private readonly List<Rejection> _rejections = [];
    private readonly Tally _tally = new();
    private AssetAggregate _aggregate;

    public AggregatorTests() => _aggregate = new AssetAggregate("T1", [], Reopen);

    [Theory]
    [InlineData(double.NaN, "not a usable number")]
    [InlineData(double.PositiveInfinity, "not a usable number")]
    [InlineData(1e200, "not a usable number")]
    [InlineData(150.5, "outside its range of -40 to 150")]
    public void A_bad_value_is_dropped_and_the_rest_of_the_reading_is_kept(double value, string reason)
    {
        var snapshot = Assert.Single(Fold(At(Noon, ("coolant", value), ("load", 7))));

        Assert.Null(snapshot.Signal("coolant"));
        Assert.Equal(7, snapshot.Signal("load")!.Mean);
        Assert.Equal((1, RejectionScope.Value), (_tally.Accepted, Assert.Single(_rejections).Scope));
        Assert.Contains(reason, _rejections[0].Reason);
    }

    [Fact]
    public void A_reading_with_nothing_usable_is_rejected_whole()
    {
        Assert.Empty(Fold(At(Noon, ("coolant", 999)), At(Noon)));
        Assert.Equal([RejectionScope.Record, RejectionScope.Record], _rejections.Select(rejection => rejection.Scope));
    }

    [Fact]
    public void A_late_reading_revises_only_its_own_snapshot_and_an_old_repeat_none()
    {
        Fold(At(Noon, ("load", 1)), At(Noon.AddDays(400), ("load", 2)));

        Assert.Empty(Fold(At(Noon, ("load", 1))));
        var revised = Assert.Single(Fold(At(Noon.AddHours(-1), ("load", 5))));
        Assert.Equal((2, 3.0, 5.0), (revised.Revision, revised.Signal("load")!.Mean, revised.Signal("load")!.First.Value));
        Assert.Equal((3, 1), (_tally.Accepted, _tally.Repeated));
    }

    [Fact]
    public void Midnight_belongs_to_the_day_that_it_begins()
    {
        var snapshots = Fold(At(Noon.AddHours(12).AddTicks(-1), ("load", 1)), At(Noon.AddHours(12), ("load", 2)));

        Assert.Equal([20513, 20514], snapshots.Select(snapshot => snapshot.Period));
    }

    [Fact]
    public void An_asset_takes_two_thousand_signals_and_no_more()
    {
        Fold(At(Noon, [.. Enumerable.Range(0, Limits.SignalsPerAsset).Select(number => ($"s{number}", 1.0))]));

        Assert.Empty(Fold(At(Noon.AddDays(1), ("s1", 1), ("one too many", 1))));
        Assert.Contains("2,000", Assert.Single(_rejections).Reason);
        Assert.Single(Fold(At(Noon.AddDays(1), ("s1", 1))));
    }

    [Fact]
    public void A_period_closes_once_it_is_over_and_the_asset_has_been_quiet_for_five_minutes()
    {
        var (day, midnight) = (TimeSpan.FromDays(1), Noon.AddHours(12));

        Assert.Equal(midnight.UtcTicks, PeriodClosing.ClosesAt(20513, day, lastArrival: Noon));
        Assert.Equal(midnight.AddMinutes(4).UtcTicks, PeriodClosing.ClosesAt(20513, day, lastArrival: midnight.AddMinutes(-1)));
    }

    private static Reading At(DateTimeOffset time, params (string Name, double Value)[] signals) =>
        new("T1", time) { Signals = signals.ToDictionary() };

    private OpenSnapshot? Reopen(string asset, long period) => _stored.TryGetValue(period, out var bytes) ? OpenSnapshot.FromBytes(bytes) : null;

    /// <summary>Folds, stores, and goes on from what was stored.</summary>
    private List<Snapshot> Fold(params Reading[] readings)
    {
        Aggregator.Fold(RecordBatch.Of(readings), _rules, _ => _aggregate, _tally, _rejections);
        var changed = _aggregate.TakeChanged().ConvertAll(snapshot => Snapshot.FromBytes(_stored[snapshot.Period] = snapshot.ToBytes()));
        var state = new ByteWriter();
        _aggregate.WriteState(state);
        _aggregate = new AssetAggregate("T1", state.Written, Reopen);
        return changed;
    }
}
