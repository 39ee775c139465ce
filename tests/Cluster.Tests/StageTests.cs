using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Time.Testing;
using Survival.Cluster.Tests.Support;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline;
using Survival.Simulator;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests;

/// <summary>The everyday paths that change the past, on workers that keep running.</summary>
public sealed class StageTests(Servers servers) : IClassFixture<Servers>
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Imports_late_records_corrections_models_and_closing_periods_all_end_as_they_do_embedded()
    {
        using var cluster = new TestCluster(servers);
        using var embedded = new EmbeddedRun();
        var clock = new FakeTimeProvider(TimeProvider.System.GetUtcNow());
        await using var workers = new HostedWorkers(cluster, clock);
        var world = Trucks.World(seed: 7, assets: 6, readingsPerDay: 2);
        var history = world.Run(700);
        var late = history.Readings.FindAll(reading => reading.Time.DayOfYear == 100);
        history.Readings.RemoveAll(late.Contains);
        history.Readings.Add(history.Readings[0] with { Time = history.Readings[0].Time.AddYears(-30) });
        history.Readings.Add(new Reading("T01", world.Now) { Signals = new Dictionary<string, double> { [HaulTruck.Payload] = -5 } });

        // The second time, all is a repeat. A dry run says the same beforehand.
        foreach (var dryRun in new[] { true, false, true, false })
        {
            var options = new ImportOptions { Fleet = Trucks.Settings, DryRun = dryRun };
            Assert.Equal(Json.Write(embedded.Pipeline.Import([history.ToBatch()], options)),
                Json.Write(cluster.Pipeline.Import([history.ToBatch()], options)));
        }

        Assert.Equal(EventsOf(embedded.Store), EventsOf(cluster.Store));
        await embedded.AssertMatchedByAsync(cluster.Store);

        Trucks.ServeModels(embedded.Store, cluster.Store);
        embedded.Pipeline.CatchUp(world.Now);
        cluster.Pipeline.CatchUp(world.Now);
        Assert.DoesNotContain(Lives(), life => life.Component == HaulTruck.Engine && life.ModelVersion is null);
        await embedded.AssertMatchedByAsync(cluster.Store);

        var order = new WorkOrder("T01", HaulTruck.Engine, world.Now.AddDays(-10), MaintenanceAction.Failure) { Id = "late" };
        object[][] steps =
            [[.. late], [order], [order with { Asset = "T02" }], [new WorkOrder("", "", default, MaintenanceAction.Void) { Id = "late" }]];
        foreach (var step in steps)
        {
            Assert.Equal(Json.Write(await embedded.SubmitAsync(step)), Json.Write(await cluster.Pipeline.SubmitAsync(Trucks.BatchOf(step), Cancel)));
            await embedded.AssertMatchedByAsync(cluster.Store);
        }

        // An import closes its last period at once, and the workers do once the asset has been quiet.
        var live = world.Run(2);
        embedded.Pipeline.Import([live.ToBatch()], new ImportOptions());
        await cluster.Pipeline.SubmitAsync(live.ToBatch(), Cancel);
        await Eventually.True(() => cluster.Store.DataTime() == embedded.Store.DataTime(), "the live readings");
        using var ticking = new Timer(_ => clock.Advance(TimeSpan.FromMinutes(6)), null, 0, 500);
        await embedded.AssertMatchedByAsync(cluster.Store);

        IReadOnlyList<LifeStatus> Lives() => cluster.Store.Database.Read(session => session.Lives(new LifeQuery(world.Now))).Lives;

        static List<string> EventsOf(FleetStore store) =>
            [.. store.Database.Read(session => session.AlertEvents(0, int.MaxValue)).Select(sent => $"{sent.Type} {sent.Alert.Id} {sent.Time:O}")
                .Order()];
    }

    [Fact]
    public async Task A_fleet_with_nothing_but_work_orders_is_scored_at_each_imports_time()
    {
        using var cluster = new TestCluster(servers);
        using var embedded = new EmbeddedRun();
        await using var workers = new HostedWorkers(cluster);
        var fleet = new FleetSettings
        {
            Components = new Dictionary<string, ComponentSettings> { ["belt"] = new() { Costs = new Costs(1, 10), MaxAge = 100 } },
        };
        var start = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        foreach (var day in new[] { 0, 150, 200 })
        {
            object[] orders =
            [
                new WorkOrder("A", "belt", start.AddDays(day), MaintenanceAction.Install),
                new WorkOrder("B", "belt", start.AddDays(day), day == 0 ? MaintenanceAction.Install : MaintenanceAction.Inspected),
            ];
            foreach (var pipeline in new IPipeline[] { embedded.Pipeline, cluster.Pipeline })
                pipeline.Import([Trucks.BatchOf(orders)], new ImportOptions { Fleet = fleet });
            await embedded.AssertMatchedByAsync(cluster.Store);
        }

        var alert = Assert.Single(cluster.Store.Database.Read(session => session.AlertEvents(0, 10))).Alert;
        Assert.Equal(("B", 150), (alert.Asset, alert.Age));
    }

    [Fact]
    public async Task A_producers_trace_goes_on_through_every_topic()
    {
        var (trace, spans) = (ActivityTraceId.CreateRandom(), new ConcurrentQueue<Activity>());
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Survival.Cluster",
            Sample = (ref options) => options.Parent.TraceId == trace ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        using var cluster = new TestCluster(servers);
        await using var workers = new HostedWorkers(cluster);
        var parent = $"00-{trace}-{ActivitySpanId.CreateRandom()}-01";
        var value = TestCluster.MessageOf(Trucks.World(seed: 8).Step().Readings[0]).Value;
        await cluster.Producer.ProduceAsync(
            TestCluster.Telemetry, new Message<byte[]?, byte[]?>
            {
                Value = value,
                Headers = new Headers { { "traceparent", Encoding.ASCII.GetBytes(parent) } }
            }, Cancel);

        await Eventually.True(() => spans.Count >= 3, "three spans");
        foreach (var topic in new[] { TestCluster.Telemetry, TestCluster.Readings, TestCluster.Snapshots })
            parent = spans.First(span => span.ParentId == parent && span.DisplayName == $"process {topic}").Id;
    }
}
