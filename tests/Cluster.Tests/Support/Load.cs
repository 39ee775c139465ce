using System.Text;
using System.Text.Json.Nodes;
using Survival.Contracts;
using Survival.Pipeline;
using Survival.Simulator;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests.Support;

/// <summary>
/// A fleet with an imported history that goes on reporting to the input topics, one record in ten twice, while a test does its worst.
/// </summary>
internal sealed class Load : IAsyncDisposable
{
    // On a slow machine the load eases after this, but never ends before the test does.
    private const int BriskDays = 300;

    private readonly TestCluster _cluster;
    private readonly SimulatedFleet _world;
    private readonly EmbeddedRun _embedded = new();
    private readonly List<object> _sent = [];
    private readonly Task _sending;
    private volatile bool _isStopping;
    private long _lastTime;

    /// <param name="cluster">With an aggregator and a scorer at work.</param>
    public Load(TestCluster cluster, int seed)
    {
        (_cluster, _world) = (cluster, Trucks.World(seed));
        Trucks.Prepare(cluster.Store, _embedded.Store);
        var history = _world.Run(60);
        _embedded.Pipeline.Import([history.ToBatch()], new ImportOptions());
        cluster.Pipeline.Import([history.ToBatch()], new ImportOptions());
        _sending = Task.Factory.StartNew(Send, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Waits until what has been sent by now has come through to the stored snapshots.</summary>
    public Task FlowsAsync()
    {
        var sent = Volatile.Read(ref _lastTime);
        return Eventually.True(() => _cluster.Store.DataTime().UtcTicks >= sent, "the telemetry to come through");
    }

    /// <summary>Ends the load, and checks the cluster against the embedded pipeline and the alert topic against both.</summary>
    public async Task<List<Alert>> AssertNothingWasLostOrDoubledAsync()
    {
        _isStopping = true;
        await _sending;
        SendDays(40, TimeSpan.Zero);
        _cluster.Flush();
        await _embedded.SubmitAsync(_sent);
        await _embedded.AssertMatchedByAsync(_cluster.Store);
        Assert.Equal(
            _embedded.Store.Database.Read(session => session.RejectedCount()), _cluster.Store.Database.Read(session => session.RejectedCount()));

        var due = EmbeddedRun.DueAlerts(_embedded.Store);
        Assert.NotEmpty(due);
        await Eventually.True(
            () => !due.Select(alert => alert.Id).Except(DueOnTopic().Select(alert => alert.Id)).Any(), "every due alert to be on the topic");
        Assert.All(DueOnTopic().Distinct().GroupBy(alert => alert.Life), ofOneLife => Assert.Single(ofOneLife));
        return due;
    }

    public async ValueTask DisposeAsync()
    {
        _isStopping = true;
        await _sending;
        _embedded.Dispose();
    }

    private List<(string Id, string Life)> DueOnTopic() =>
    [
        .. _cluster.Kafka.ReadAll(TestCluster.Alerts).Select(record => JsonNode.Parse(Encoding.UTF8.GetString(record.Message.Value))!)
            .Where(message => (string?)message["type"] == ReplacementDue.EventType).Select(message => message["data"]!)
            .Select(alert => ((string)alert["id"]!, $"{alert["asset"]} {alert["component"]} {alert["installedAt"]}")),
    ];

    private void Send()
    {
        for (var day = 0; !_isStopping; day++)
            SendDays(1, TimeSpan.FromMilliseconds(day < BriskDays ? 70 : 250));
    }

    // A day goes in several parts, so that some flushes change only snapshots that are still open.
    private void SendDays(int days, TimeSpan pause)
    {
        foreach (var part in Enumerable.Range(0, days).SelectMany(_ => Trucks.InTimeOrder(_world.Step()).Chunk(12)))
        {
            _cluster.Produce([.. part, part[0]]);
            _sent.AddRange(part);
            Volatile.Write(ref _lastTime, part.OfType<Reading>().Select(reading => reading.Time.UtcTicks).Append(_lastTime).Max());
            Thread.Sleep(pause);
        }
    }
}
