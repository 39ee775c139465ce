using Microsoft.Extensions.Time.Testing;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Models;
using Survival.Pipeline.Embedded;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Tests.Embedded;

/// <summary>An embedded pipeline on real, temporary storage, with a clock that the test moves.</summary>
internal sealed class TestFleet : IDisposable
{
    public TestFleet(FleetSettings settings, DateTimeOffset now, IEnumerable<KeyValuePair<string, ComponentModel>>? models = null)
    {
        Clock = new FakeTimeProvider(now);
        Store = new FleetStore(SqliteDatabase.Temporary(), Clock);
        Pipeline = new EmbeddedPipeline(Store);
        Store.StoreFleet(settings);
        foreach (var (component, model) in models ?? [])
            Serve(component, model);
    }

    public FakeTimeProvider Clock { get; }

    public FleetStore Store { get; }

    public EmbeddedPipeline Pipeline { get; }

    public IReadOnlyList<LifeStatus> Lives => Store.Database.Read(session => session.Lives(new LifeQuery(Clock.GetUtcNow()))).Lives;

    public IReadOnlyList<Alert> Alerts => Store.Database.Read(session => session.Alerts(new AlertQuery())).Alerts;

    public List<AlertEvent> Events => Store.Database.Read(session => session.AlertEvents(0, int.MaxValue));

    public List<RejectedRecord> Rejected => Store.Database.Read(session => session.Rejected());

    public void Serve(string component, ComponentModel model) => Store.Promote(Store.Database.Write(session =>
        session.AddModel(new ModelVersion(0, component, model.Name, Clock.GetUtcNow(), Clock.GetUtcNow(), null, null), model.ToJson(), "{}")));

    public Tally Import(params IEnumerable<object> records) => Pipeline.Import([BatchOf(records)], new ImportOptions());

    public Task<Tally> Post(params IEnumerable<object> records) => Pipeline.SubmitAsync(BatchOf(records), TestContext.Current.CancellationToken);

    public void Wait(TimeSpan time)
    {
        Clock.Advance(time);
        Pipeline.Sweep();
    }

    /// <summary>Every figure of every snapshot.</summary>
    public List<string> DescribeSnapshots() => Store.Database.Read(session => session.AssetNames()
        .SelectMany(asset => session.Snapshots(asset).SelectMany(snapshot => snapshot.Summaries.ToArray().Select(summary =>
            Json.Write(new
            {
                asset,
                snapshot.Period,
                summary.Name,
                summary.Count,
                summary.Mean,
                summary.Spread,
                summary.First,
                summary.Last,
                summary.Minimum,
                summary.Maximum,
                Bins = summary.BinCounts.ToArray()
            }))))
        .ToList());

    public void Dispose()
    {
        Pipeline.Dispose();
        Store.Database.Dispose();
    }

    private static RecordBatch BatchOf(IEnumerable<object> records)
    {
        var all = records.ToList();
        return RecordBatch.Of(all.OfType<Reading>(), all.OfType<WorkOrder>(), all.OfType<AssetRecord>());
    }
}
