using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Tests.Embedded;

/// <summary>The everyday paths, on a fleet whose only trigger is a limit of 100 hours, so that each result follows by arithmetic.</summary>
public sealed class AlertTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly FleetSettings Settings = new()
    {
        Signals = new Dictionary<string, SignalSettings> { ["hours"] = new() { Kind = SignalKind.Counter, MaxPerHour = 1 } },
        Components = new Dictionary<string, ComponentSettings>
        {
            ["engine"] = new() { Clock = "hours", Costs = new Costs(1, 10), MaxAge = 100, WarnAhead = 20 },
        },
    };

    private readonly TestFleet _fleet = new(Settings, Start.AddDays(30));

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public async Task A_life_goes_from_upcoming_to_due_to_cleared_and_the_next_can_alert_again()
    {
        foreach (var reading in Days(0, 12))
            await _fleet.Post(reading);
        await _fleet.Post(Replacement(day: 12));
        foreach (var reading in Days(13, 23))
            await _fleet.Post(reading);

        Assert.Equal(
            [(ReplacementUpcoming.EventType, 80), (ReplacementDue.EventType, 100), (ReplacementCleared.EventType, 100),
                (ReplacementUpcoming.EventType, 80), (ReplacementDue.EventType, 100)],
            _fleet.Events.Select(message => (message.Type, message.Alert.Age)));
        Assert.Equal(4, _fleet.Alerts.DistinctBy(alert => alert.Id).Count());
        Assert.Equal((Trigger.Limit, AlertKind.ReplacementDue),
            _fleet.Alerts.Where(alert => alert.Status == AlertStatus.Open).Select(alert => (alert.Trigger, alert.Kind)).Single());
    }

    [Fact]
    public async Task One_packet_a_hundred_times_and_a_replayed_history_change_nothing()
    {
        await _fleet.Post(Days(0, 12));
        var (lives, snapshots) = (Json.Write(_fleet.Lives), _fleet.DescribeSnapshots());

        var packets = await _fleet.Post(Enumerable.Repeat(Days(12, 12).Single(), 100));
        var replay = _fleet.Import(Days(0, 12));

        Assert.Equal((0, 100, 0, 13), (packets.Accepted, packets.Repeated, replay.Accepted, replay.Repeated));
        Assert.Equal(lives, Json.Write(_fleet.Lives));
        Assert.Equal(snapshots, _fleet.DescribeSnapshots());
        Assert.Single(_fleet.Events);
    }

    [Fact]
    public async Task A_buffered_week_newest_first_counts_as_if_in_order()
    {
        using var ordered = new TestFleet(Settings, _fleet.Clock.GetUtcNow());
        var week = Enumerable.Range(0, 7 * 24).Select(hour => Hours(hour / 24.0)).ToList();
        await ordered.Post(week);

        foreach (var reading in Enumerable.Reverse(week))
            await _fleet.Post(reading);

        Assert.Equal(ordered.DescribeSnapshots(), _fleet.DescribeSnapshots());
        Assert.Equal(Json.Write(ordered.Lives), Json.Write(_fleet.Lives));
    }

    [Fact]
    public async Task A_work_order_entered_late_then_corrected_then_voided_counts_each_time_as_if_known_from_the_start()
    {
        await _fleet.Post(Days(0, 15));
        var first = Assert.Single(_fleet.Alerts).Id;

        await _fleet.Post(Replacement(day: 4));
        Assert.Equal((110, LifeState.Due), Standing());
        await _fleet.Post(Replacement(day: 3));
        Assert.Equal((120, LifeState.Due), Standing());
        Assert.Equal(2, _fleet.Events.Count(message => message.Type == ReplacementDue.EventType));

        await _fleet.Post(Replacement(day: 14));
        Assert.Equal(10, Standing().Age);
        Assert.All(_fleet.Alerts, alert => Assert.Equal(AlertStatus.Cleared, alert.Status));

        await _fleet.Post(new WorkOrder("", "", default, MaintenanceAction.Void) { Id = "WO-1" });
        Assert.Equal((150, LifeState.Due), Standing());
        Assert.Equal(first, _fleet.Alerts.Single(alert => alert.Status == AlertStatus.Open).Id);
        Assert.Equal(2, _fleet.Alerts.Count);
    }

    [Fact]
    public async Task A_correction_that_names_another_asset_rescores_both()
    {
        await _fleet.Post([.. Days(0, 5), .. Days(0, 5).Select(reading => reading with { Asset = "T2" }), Replacement(day: 4)]);

        await _fleet.Post(Replacement(day: 4) with { Asset = "T2" });

        Assert.Equal([("T1", 50), ("T2", 10)], _fleet.Lives.Select(life => (life.Asset, life.Age)));
    }

    [Fact]
    public async Task Silence_and_acknowledgement_clear_nothing()
    {
        await _fleet.Post(Days(0, 12));
        _fleet.Store.Database.Write(session => session.Acknowledge(_fleet.Events[0].Alert.Id));

        _fleet.Wait(TimeSpan.FromDays(365));
        await _fleet.Post(Hours(13));

        Assert.Equal(LifeState.Due, Standing().State);
        Assert.Equal(AlertStatus.Acknowledged, Assert.Single(_fleet.Alerts).Status);
    }

    [Fact]
    public async Task Guarantee_6_a_life_known_to_have_ended_raises_nothing()
    {
        await _fleet.Post(Replacement(day: 20));

        foreach (var reading in Days(0, 22))
            await _fleet.Post(reading);

        Assert.Empty(_fleet.Events);
        Assert.Equal(20, Standing().Age);
    }

    [Fact]
    public async Task An_asset_without_telemetry_becomes_due_as_time_passes()
    {
        _fleet.Store.StoreFleet(Settings with
        {
            Components = new Dictionary<string, ComponentSettings> { ["engine"] = new() { Costs = new Costs(1, 10), MaxAge = 40 } },
        });
        await _fleet.Post(Replacement(day: 0));
        Assert.Empty(_fleet.Alerts);

        _fleet.Wait(TimeSpan.FromDays(11));

        Assert.Equal(41, Assert.Single(_fleet.Alerts).Age);
    }

    [Fact]
    public async Task A_new_fleet_file_is_taken_up_but_not_a_new_period()
    {
        await _fleet.Post(Days(0, 5));

        _fleet.Store.StoreFleet(
            Settings with { Components = Settings.Components.ToDictionary(pair => pair.Key, pair => pair.Value with { MaxAge = 50 }) });
        _fleet.Wait(TimeSpan.Zero);

        Assert.Equal(LifeState.Due, Standing().State);
        Assert.Contains(
            "period: 1d", Assert.Throws<InputException>(() => _fleet.Store.StoreFleet(Settings with { Period = TimeSpan.FromHours(1) })).Message);
    }

    [Fact]
    public void A_reading_1024_weeks_early_is_counted_and_kept_among_the_rejected()
    {
        var tally = _fleet.Import([Hours(2) with { Time = Start.AddDays(2 - (1024 * 7)) }, .. Days(0, 5)]);

        Assert.Equal((6, 1), (tally.Accepted, tally.Rejected));
        Assert.Equal(RejectionScope.Record, Assert.Single(_fleet.Rejected).Scope);
        Assert.Equal(50, Standing().Age);
    }

    [Fact]
    public void A_dry_run_counts_and_stores_nothing()
    {
        var tally = _fleet.Pipeline.Import(
            [RecordBatch.Of([.. Days(0, 12), Hours(3)])], new ImportOptions { DryRun = true, Fleet = Settings with { TimeZone = "Asia/Tokyo" } });

        Assert.Equal((13, 1), (tally.Accepted, tally.Repeated));
        Assert.Empty(_fleet.DescribeSnapshots());
        Assert.Empty(_fleet.Events);
        Assert.Equal("UTC", _fleet.Store.Rules().Fleet.TimeZone);
    }

    private static Reading Hours(double day) => new("T1", Start.AddDays(day)) { Signals = new Dictionary<string, double> { ["hours"] = 10 * day } };

    private static IEnumerable<Reading> Days(int first, int last) => Enumerable.Range(first, last - first + 1).Select(day => Hours(day));

    private static WorkOrder Replacement(int day) => new("T1", "engine", Start.AddDays(day), MaintenanceAction.Planned) { Id = "WO-1" };

    private (double Age, LifeState State) Standing() => _fleet.Lives.Select(life => (life.Age, life.State)).Single();
}
