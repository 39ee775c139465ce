using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Scoring;
using Survival.Core.Snapshots;
using Survival.Storage.Postgres;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;

namespace Survival.Storage.Tests;

public sealed class SqliteContractTests() : StorageContract(SqliteDatabase.Temporary());

public sealed class PostgresContractTests(PostgresServer server)
    : StorageContract(new PostgresDatabase(server.CreateDatabase())), IClassFixture<PostgresServer>;

/// <summary>What both databases must do alike.</summary>
public abstract class StorageContract : IDisposable
{
    private static readonly DateTimeOffset Now = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private readonly Database _database;

    private protected StorageContract(Database database) => _database = database;

    [Fact]
    public void A_write_that_fails_leaves_nothing()
    {
        Assert.Throws<InputException>(() => _database.Write(session =>
        {
            session.PutFleet(new FleetSettings());
            throw new InputException("no");
        }));
        Assert.Equal((null, 0L), _database.Read(session => (session.Fleet(), session.RulesRevision())));
    }

    [Fact]
    public void The_rules_revision_rises_only_with_a_change()
    {
        var fit = new ModelVersion(0, "engine", "age", Now, Now, "held", null);
        _database.Write(session =>
        {
            session.PutFleet(new FleetSettings());
            session.PutFleet(new FleetSettings());
            var versions = new[] { session.AddModel(fit, "{}", "{}"), session.AddModel(fit, "{}", "{}") };
            foreach (var version in new[] { versions[1], versions[1], versions[0] })
                session.Promote(version, Now);
        });
        Assert.Equal(3, _database.Read(session => session.RulesRevision()));
        Assert.Equal(
            [(2, false), (1, true)], _database.Read(session => session.ModelVersions("engine")).Select(model => (model.Version, model.Serving)));
    }

    [Fact]
    public void A_snapshot_is_never_replaced_by_an_earlier_revision()
    {
        var snapshot = new OpenSnapshot(period: -3);
        var revisions = Enumerable.Range(1, 3).Select(time =>
        {
            snapshot.Add(time, [new Measurement("x", time, IsEvent: false)], _ => []);
            return (snapshot.Revision, Bytes: snapshot.ToBytes());
        }).ToList();
        foreach (var index in new[] { 0, 2, 1 })
            _database.Write(session => session.PutSnapshot("A", -3, revisions[index].Revision, revisions[index].Bytes));
        Assert.Equal(6, Assert.Single(_database.Read(session => session.Snapshots("A"))).Signal("x")!.Sum);
        Assert.Equal(new PeriodVolume(-3, 1, 3), Assert.Single(_database.Write(session =>
        {
            session.NoteAsset("A");
            return session.VolumesSince(-5);
        })));
    }

    [Fact]
    public void A_void_that_comes_first_is_kept_and_hides_its_order()
    {
        var order = new WorkOrder("A", "engine", Now, MaintenanceAction.Failure) { Id = "1", Meter = 0.1 };
        foreach (var entry in new WorkOrderEntry[] { new(null, IsVoid: true), new(order, IsVoid: true), new(order, IsVoid: false) })
        {
            _database.Write(session => session.PutWorkOrderEntry("#1", entry));
            Assert.Equal(entry, _database.Read(session => session.WorkOrderEntry("#1")));
            Assert.Equal(entry.IsVoid ? (0, null) : (1, Now), _database.Read(session => (session.WorkOrders("A").Count, session.LatestTime())));
        }
    }

    [Fact]
    public void Pages_of_lives_hold_each_once_by_urgency_and_then_by_the_bytes_of_its_name()
    {
        string[] assets = ["a", "B", "_", "é", "A 1", "A1", "z"];
        var lives = assets.SelectMany(asset => new[] { "engine", "pump" }, (asset, component) => new ScoredLife(
            new LifeStatus { Asset = asset, Component = component, Wear = asset == "z" ? 0.5 : null }, component == "pump" ? 0.3 : 0.1, asset == "a"
                ? 1
                : null)).ToList();
        _database.Write(session => lives.ForEach(session.PutLife));
        var paged = new List<LifeStatus>();
        for (string? cursor = null; paged.Count == 0 || cursor is not null;)
        {
            (var page, cursor) = _database.Read(session => session.Lives(new LifeQuery(Now) { Limit = 3, Cursor = cursor }));
            paged.AddRange(page);
        }

        Assert.Equal(
            lives.OrderByDescending(life => life.Urgency).ThenBy(life => life.Status.Asset, StringComparer.Ordinal)
                .Select(life => (life.Status.Asset, life.Status.Component)),
            paged.Select(life => (life.Asset, life.Component)));
        Assert.Equal(new StateCounts(0, 0, Silent: 2, Ok: 12, 0), _database.Read(session => session.CountLives(new Conditions(), Now)));
    }

    [Fact]
    public async Task Writers_that_race_to_raise_the_same_alerts_send_each_once_and_leave_no_gap()
    {
        var alerts = Enumerable.Range(0, 20).Select(number => new Alert { Id = $"id{number}", Asset = "A", Component = "engine" }).ToList();
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(
            () => alerts.ForEach(alert => _database.Write(session => session.Apply(new AlertChange.Raise(alert, "life"), Now))),
            TestContext.Current.CancellationToken)));
        _database.Write(session =>
        {
            session.Apply(new AlertChange.Clear("id0"), Now);
            session.Apply(new AlertChange.Clear("id0"), Now);
        });
        Assert.Equal(Enumerable.Range(1, 21), _database.Read(session => session.AlertEvents(0, 100)).Select(sent => (int)sent.Number));
        Assert.Equal((AlertStatus.Cleared, AlertStatus.Acknowledged),
            _database.Write(session => (session.Acknowledge("id0")!.Status, session.Acknowledge("id1")!.Status)));
    }

    [Fact]
    public void Any_text_can_be_rejected_once_and_asked_for()
    {
        var rejection = new Rejection(RecordKind.Telemetry, "f", 1, "why") { Record = "a\0b\uD800" };
        _database.Write(session =>
        {
            session.PutRejection(rejection, Now);
            session.PutRejection(rejection, Now);
            session.AddFindings("A", [new Finding(5, "x", FindingKind.Glitch, "odd"), new Finding(6, "x", FindingKind.MeterReset, "new")]);
        });
        Assert.Equal(["why", "odd"], _database.Read(session => session.Rejected()).Select(record => record.Reason));
        Assert.False(_database.Read(session => session.HasAsset("a\0")));
    }

    [Fact]
    public void A_lock_has_one_holder_at_a_time()
    {
        using (var held = _database.TryLock("refit"))
        {
            Assert.NotNull(held);
            Assert.Null(_database.TryLock("refit"));
        }

        using var again = _database.TryLock("refit");
        Assert.NotNull(again);
    }

    public void Dispose()
    {
        _database.Dispose();
        GC.SuppressFinalize(this);
    }
}
