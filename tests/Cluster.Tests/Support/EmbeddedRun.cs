using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests.Support;

/// <summary>The embedded pipeline, which a cluster must agree with.</summary>
internal sealed class EmbeddedRun : IDisposable
{
    public EmbeddedRun() => Pipeline = new EmbeddedPipeline(Store);

    public FleetStore Store { get; } = new(SqliteDatabase.Temporary(), TimeProvider.System);

    public EmbeddedPipeline Pipeline { get; }

    public Task<Tally> SubmitAsync(params IReadOnlyList<object> records) =>
        Pipeline.SubmitAsync(Trucks.BatchOf(records), TestContext.Current.CancellationToken);

    /// <summary>Waits until another store has the same snapshots, lives and open due alerts, and checks that no life has two alert ids.</summary>
    public async Task AssertMatchedByAsync(FleetStore other)
    {
        var (expected, waited) = (Describe(Store), System.Diagnostics.Stopwatch.StartNew());
        while (!Describe(other).SequenceEqual(expected) && waited.Elapsed.TotalSeconds < 120)
            await Task.Delay(250, TestContext.Current.CancellationToken);
        var actual = Describe(other);
        Assert.True(
            actual.SequenceEqual(expected),
            $"Only embedded:\n{string.Join('\n', expected.Except(actual).Take(8))}\nOnly on the "
                + $"cluster:\n{string.Join('\n', actual.Except(expected).Take(8))}");

        var alerts = other.Database.Read(session => session.Alerts(new AlertQuery())).Alerts;
        Assert.All(alerts.GroupBy(alert => (alert.Asset, alert.Component, alert.InstalledAt, alert.Kind)), ofOneLife => Assert.Single(ofOneLife));
    }

    public static List<Alert> DueAlerts(FleetStore store) =>
        [.. store.Database.Read(session => session.Alerts(new AlertQuery { Kind = AlertKind.ReplacementDue, Status = AlertStatus.Open }))
            .Alerts.OrderBy(alert => alert.Id)];

    public void Dispose()
    {
        Pipeline.Dispose();
        Store.Database.Dispose();
    }

    /// <summary>Figures are given in full, since both ways of running do the same arithmetic.</summary>
    private static List<string> Describe(FleetStore store) => store.Database.Read<List<string>>(session =>
    [
        .. session.Lives(new LifeQuery(DateTimeOffset.UnixEpoch)).Lives.Select(life => Json.Write(
            new { life.Asset, life.Component, life.Position, life.InstalledAt, life.Age, life.CumulativeHazard, life.HazardRate, life.State,
                life.ModelVersion })),
        .. DueAlerts(store).Select(alert => $"due {alert.Id} {alert.Asset} {alert.Component}"),
        .. session.Query(
            "SELECT asset, period, revision, snapshot FROM snapshots ORDER BY asset, period",
            row => $"snapshot {row.GetString(0)} {row.GetInt64(1)} {row.GetInt64(2)} "
                + $"{DigestOf(Core.Snapshots.Snapshot.FromBytes((byte[])row.GetValue(3)))}"),
    ]);

    private static int DigestOf(Core.Snapshots.Snapshot snapshot)
    {
        var digest = default(HashCode);
        foreach (var summary in snapshot.Summaries)
            digest.Add((summary.Name, summary.Count, summary.Sum, summary.First, summary.Last, summary.Minimum, summary.Maximum));
        return digest.ToHashCode();
    }
}
