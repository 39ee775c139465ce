using System.IO.Compression;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Models;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.EndToEnd.Stored;

/// <summary>
/// Opens the databases that earlier releases wrote. Each holds simulated trucks, with a component for every kind of model. These files
/// are never written again: a release that changes a format adds one, and the earlier ones must go on passing.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Folder = Repository.File("tests/EndToEnd/Stored");

    private readonly TempFolder _data = new();

    public static TheoryData<string> Files => [.. Directory.GetFiles(Folder, "schema-*.db.gz").Select(path => Path.GetFileName(path))];

    public void Dispose() => _data.Dispose();

    [Fact]
    public void The_current_schema_has_a_stored_database()
    {
        using var database = SqliteDatabase.Temporary();

        Assert.True(
            File.Exists(Path.Combine(Folder, $"schema-{database.Read(session => session.Number("SELECT MAX(version) FROM migrations"))}.db.gz")));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void It_opens_whole_and_scores_as_it_did(string file)
    {
        using var database = Open(file);
        var store = new FleetStore(database, TimeProvider.System);
        using var pipeline = new EmbeddedPipeline(store);
        var (before, alerts) = (LivesOf(store), database.Read(session => session.Alerts(new AlertQuery())).Alerts);
        Assert.Equal(ModelKinds.Names.Except([ModelKinds.Auto]).Order(), before.Select(life => life.Model).Distinct().Order());
        Assert.NotEmpty(alerts);
        Assert.NotEmpty(database.Read(session => session.AlertEvents(0, 1)));
        Assert.NotEmpty(database.Read(session => session.Rejected()));

        store.StoreFleet(store.RequireFleet() with { SilentAfter = TimeSpan.FromDays(99) });
        pipeline.CatchUp(store.DataTime());

        // The models work in single precision, on whatever vector instructions the processor has.
        Assert.All(before.Zip(LivesOf(store)), pair =>
        {
            Assert.Equal((pair.First.Asset, pair.First.Component, pair.First.Age, pair.First.State),
                (pair.Second.Asset, pair.Second.Component, pair.Second.Age, pair.Second.State));
            Assert.Equal(pair.First.CumulativeHazard!.Value, pair.Second.CumulativeHazard!.Value, 1e-3 * pair.First.CumulativeHazard.Value);
        });
        Assert.Equal(alerts.Select(alert => alert.Id), database.Read(session => session.Alerts(new AlertQuery())).Alerts.Select(alert => alert.Id));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void It_knows_its_records_as_repeats_and_goes_on_from_them(string file)
    {
        using var database = Open(file);
        var store = new FleetStore(database, TimeProvider.System);
        using var pipeline = new EmbeddedPipeline(store);
        var before = LivesOf(store)[0];
        var history = database.Read(session => session.History(before.Asset));
        var last = history.Snapshots[^1].Signal(before.Clock)!.Last;
        Reading[] readings = [At(history.Snapshots[0].Signal(before.Clock)!.First.Time, 0), At(last.Time + TimeSpan.TicksPerDay, last.Value + 10)];

        var tally = pipeline.Import([RecordBatch.Of(readings, history.WorkOrders, [history.Record])], new ImportOptions());

        Assert.NotEmpty(history.WorkOrders);
        Assert.Equal((1, history.WorkOrders.Count + 2), (tally.Accepted, tally.Repeated));
        Assert.Equal(before.Age + 10, LivesOf(store)[0].Age, 1e-6);

        Reading At(long time, double value) =>
            new(before.Asset, Ticks.ToTime(time)) { Signals = new Dictionary<string, double> { [before.Clock] = value } };
    }

    private static List<LifeStatus> LivesOf(FleetStore store) =>
        [.. store.Database.Read(session => session.Lives(new LifeQuery(store.DataTime()))).Lives.OrderBy(life => (life.Asset, life.Component))];

    private SqliteDatabase Open(string file)
    {
        using (var packed = new GZipStream(File.OpenRead(Path.Combine(Folder, file)), CompressionMode.Decompress))
        using (var copy = File.Create(_data.File("survival.db")))
            packed.CopyTo(copy);
        return SqliteDatabase.Open(_data.Path);
    }
}
