using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Survival.Contracts;
using Survival.Storage;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Alerts.Tests;

public sealed class RelayOnSqliteTests() : RelayContract(SqliteDatabase.Temporary());

/// <summary>What the relay guarantees on any storage.</summary>
public abstract class RelayContract : IDisposable
{
    private readonly FakeTimeProvider _time = new(new DateTimeOffset(2025, 3, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly Database _database;
    private readonly Outbox _outbox;
    private readonly DeliveryTelemetry _telemetry;

    private protected RelayContract(Database database) =>
        (_database, _outbox, _telemetry) = (database, new Outbox(database, _time), new DeliveryTelemetry(_time));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Every_event_reaches_a_flaky_sink_in_its_alerts_order_whichever_relays_run_or_die(int seed)
    {
        var random = new Random(seed);
        var sink = new ScriptedSink(message => new Random(HashOf(message)).Next(3) == 0 ? throw new IOException("down") : Task.CompletedTask);
        int HashOf(AlertMessage message) => (int)(seed + (message.Event.Number * 7919) + _time.GetUtcNow().ToUnixTimeSeconds());
        await DeliverAsync(sink);

        for (var round = 0; round < 40; round++)
        {
            _outbox.Clear(_outbox.Raise($"T{random.Next(6)}"));
            _outbox.Raise($"T{random.Next(12)}");
            if (random.Next(4) == 0)
                _database.Write(
                    session => session.ClaimDeliveries(sink.Name, _time.GetUtcNow(), _time.GetUtcNow() + OutboxRelay.ClaimLength, limit: 3));
            await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => DeliverAsync(sink))));
            _time.Advance(TimeSpan.FromSeconds(random.Next(1, 10)));
        }

        for (var round = 0; round < 200 && _database.Read(session => session.Backlog(sink.Name)).Events > 0; round++)
        {
            _time.Advance(TimeSpan.FromSeconds(61));
            await DeliverAsync(sink);
        }

        var events = _database.Read(session => session.AlertEvents(after: 0, limit: 1000));
        Assert.Equal(
            events.OrderBy(sent => sent.Alert.Id).Select(sent => sent.Number),
            sink.Taken.OrderBy(message => message.Alert.Id).Select(message => message.Event.Number));
        Assert.Distinct(sink.Taken.Select(message => message.Id));
    }

    [Fact]
    public async Task A_standing_alert_is_retried_for_weeks_and_a_cleared_one_for_seven_days()
    {
        var isUp = false;
        var sink = new ScriptedSink(_ => isUp ? Task.CompletedTask : throw new IOException("down"));
        var relay = Relay(sink);
        var (standing, cleared) = (_outbox.Raise("T1"), _outbox.Raise("T2"));
        _outbox.Clear(cleared);

        for (var day = 0; day < 30; day++)
        {
            await relay.DeliverAsync(CancellationToken.None);
            Assert.Equal(day <= 7 ? DeliveryState.Pending : DeliveryState.Abandoned, _outbox.DeliveriesOf(cleared)[0].State);
            _time.Advance(TimeSpan.FromDays(1));
        }

        isUp = true;
        await DeliverAsync(sink);
        Assert.Equal(standing.Id, Assert.Single(sink.Taken).Id);
        Assert.Equal(new DeliveryStatus(sink.Name, ReplacementDue.EventType, DeliveryState.Delivered, 31, _time.GetUtcNow(), null, null),
            _outbox.DeliveriesOf(standing)[0]);
    }

    [Fact]
    public async Task The_wait_doubles_up_to_ten_minutes_and_nothing_is_sent_before_it_is_over()
    {
        var relay = Relay(new ScriptedSink(_ => throw new IOException("down")));
        var alert = _outbox.Raise("T1");

        foreach (var seconds in new[] { 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600 })
        {
            Assert.Equal(1, await relay.DeliverAsync(CancellationToken.None));
            var status = _outbox.DeliveriesOf(alert)[0];
            Assert.Equal("down", status.LastError);
            Assert.InRange((status.NextAttemptAt!.Value - _time.GetUtcNow()).TotalSeconds, 0.8 * seconds, seconds);
            _time.SetUtcNow(status.NextAttemptAt.Value.AddTicks(-1));
            Assert.Equal(0, await relay.DeliverAsync(CancellationToken.None));
            _time.SetUtcNow(status.NextAttemptAt.Value);
        }
    }

    [Fact]
    public async Task An_alert_that_a_sink_refuses_holds_up_only_its_own_clearing()
    {
        var sink = new ScriptedSink(message => message.Alert.Asset == "T1" ? throw new RefusalException("no") : Task.CompletedTask);
        var refused = _outbox.Raise("T1");
        _outbox.Clear(refused);
        var other = _outbox.Raise("T2");

        await DeliverAsync(sink);

        Assert.Equal(other.Id, Assert.Single(sink.Taken).Id);
        Assert.Equal([1, 0], _outbox.DeliveriesOf(refused).Select(status => status.Attempts));
        Assert.Equal(2, _database.Read(session => session.Backlog(sink.Name)).Events);
    }

    [Fact]
    public async Task A_new_sink_hears_of_standing_and_recent_alerts_but_not_of_history()
    {
        _outbox.Clear(_outbox.Raise("history"));
        _outbox.Raise("standing");
        _time.Advance(TimeSpan.FromDays(2));
        _outbox.Clear(_outbox.Raise("recent"));
        var sink = new ScriptedSink(_ => Task.CompletedTask);

        await DeliverAsync(sink);
        await DeliverAsync(sink);

        Assert.Equal(["standing", "recent", "recent"], sink.Taken.Select(message => message.Alert.Asset));
    }

    [Fact]
    public async Task A_frozen_relay_loses_its_claim_and_its_late_failure_changes_nothing()
    {
        var frozen = new TaskCompletionSource();
        var working = new ScriptedSink(_ => Task.CompletedTask);
        var alert = _outbox.Raise("T1");
        var stuck = DeliverAsync(new ScriptedSink(_ => frozen.Task));

        Assert.Equal(0, await DeliverAsync(working));
        _time.Advance(OutboxRelay.ClaimLength);
        Assert.Equal(1, await DeliverAsync(working));
        frozen.SetException(new IOException("late"));
        await stuck;

        Assert.Equal(DeliveryState.Delivered, Assert.Single(_outbox.DeliveriesOf(alert)).State);
    }

    public void Dispose()
    {
        _database.Dispose();
        _telemetry.Dispose();
        GC.SuppressFinalize(this);
    }

    private OutboxRelay Relay(IAlertSink sink) => new(sink, _database, _time, _telemetry, NullLogger.Instance);

    /// <summary>One pass of a relay that has only just started.</summary>
    private Task<int> DeliverAsync(IAlertSink sink) => Relay(sink).DeliverAsync(CancellationToken.None);

    private sealed class ScriptedSink(Func<AlertMessage, Task> answer) : IAlertSink
    {
        public ConcurrentQueue<AlertMessage> Taken { get; } = new();

        public string Name => "scripted";

        public int Window => 4;

        public RetrySchedule Retries => RetrySchedule.Webhook;

        public async Task SendAsync(AlertMessage message, CancellationToken cancellation)
        {
            await answer(message);
            Taken.Enqueue(message);
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
