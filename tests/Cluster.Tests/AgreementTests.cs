using System.Text;
using System.Text.Json.Nodes;
using Survival.Cluster.Tests.Support;
using Survival.Contracts;
using Survival.Storage.Tables;

namespace Survival.Cluster.Tests;

public sealed class AgreementTests(Servers servers) : IClassFixture<Servers>
{
    [Fact]
    public async Task Kcat_produces_a_fleet_and_reads_back_the_due_alerts_of_the_embedded_run()
    {
        using var cluster = new TestCluster(servers, createTopics: false);
        using var embedded = new EmbeddedRun();
        Trucks.Prepare(cluster.Store, embedded.Store);
        var records = Trucks.InTimeOrder(Trucks.World(seed: 1, assets: 8, readingsPerDay: 2).Run(1100));
        await embedded.SubmitAsync(records);

        // All of it is in the topics before any worker starts, so nothing says which topic is read first.
        foreach (var topic in records.Select(TestCluster.MessageOf)
            .GroupBy(message => message.Topic, message => Encoding.UTF8.GetString(message.Value)))
            cluster.Kcat(string.Join('\n', topic), "-P", "-t", topic.Key, "-X", "sticky.partitioning.linger.ms=0");
        var service = cluster.Start();
        await embedded.AssertMatchedByAsync(cluster.Store);

        var due = EmbeddedRun.DueAlerts(embedded.Store).ConvertAll(alert => alert.Id);
        Assert.Contains(EmbeddedRun.DueAlerts(embedded.Store), alert => alert.Trigger != Trigger.Limit);
        await Eventually.True(() => DueIds().Count >= due.Count, "the alerts to be on the topic");
        Assert.Equal(due.Order(), DueIds().Order());
        Assert.DoesNotContain(
            cluster.Store.Database.Read(session => session.AlertEvents(0, int.MaxValue)), sent => sent.Type == ReplacementCleared.EventType);
        Assert.Equal(0, service.Stop());

        List<string> DueIds() =>
        [
            .. cluster.Kcat("", "-C", "-e", "-t", TestCluster.Alerts).Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!)
                .Where(message => (string?)message["type"] == ReplacementDue.EventType).Select(message => (string)message["data"]!["id"]!).Distinct(),
        ];
    }
}
