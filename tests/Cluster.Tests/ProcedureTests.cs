using Survival.Cluster.Tests.Support;
using Survival.Pipeline.Cluster;

namespace Survival.Cluster.Tests;

/// <summary>The procedures of docs/operations.md.</summary>
public sealed class ProcedureTests(Servers servers) : IClassFixture<Servers>
{
    [Fact]
    public async Task A_restored_backup_catches_up_from_Kafka_and_the_fleet_can_then_be_spread_over_more_partitions()
    {
        using var cluster = new TestCluster(servers);
        using var embedded = new EmbeddedRun();
        Trucks.Prepare(cluster.Store, embedded.Store);
        var world = Trucks.World(seed: 9, assets: 8);
        var tables = cluster.Store.Database.Read(session => session.Query(
            "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY tablename", row => row.GetString(0)));
        await using (new HostedWorkers(cluster))
        {
            await SendAsync(days: 50);
            Run("CREATE SCHEMA backup;" + string.Concat(tables.Select(table => $"CREATE TABLE backup.{table} AS TABLE {table};")), "REPEATABLE READ");
            await SendAsync(days: 60);
        }

        // Redis is left as it was, ahead of the database.
        Run($"TRUNCATE {string.Join(',', tables)};" + string.Concat(tables.Select(table => $"INSERT INTO {table} TABLE backup.{table};")),
            "READ COMMITTED");
        cluster.Settings["Topics:GroupPrefix"] = "restored";
        await using (new HostedWorkers(cluster))
            await embedded.AssertMatchedByAsync(cluster.Store);

        // The mock cannot add partitions, so larger topics take the place of the two.
        foreach (var topic in new[] { "Readings", "Snapshots" })
            cluster.Kafka.CreateTopic(cluster.Settings[$"Topics:{topic}"] = $"larger.{topic}", partitions: 7);
        cluster.Settings["Topics:GroupPrefix"] = "larger";
        await using (new HostedWorkers(cluster))
        {
            await SendAsync(days: 10);
            Assert.Equal([7], cluster.Shares(WorkerRole.Scorer));
        }

        async Task SendAsync(int days)
        {
            var records = Trucks.InTimeOrder(world.Run(days));
            cluster.Produce(records);
            cluster.Flush();
            await embedded.SubmitAsync(records);
            await embedded.AssertMatchedByAsync(cluster.Store);
        }

        void Run(string script, string isolation)
        {
            using var connection = new Npgsql.NpgsqlConnection(cluster.Settings["Postgres"] + ";Pooling=false;GSS Encryption Mode=Disable");
            connection.Open();
            using var command = new Npgsql.NpgsqlCommand($"BEGIN ISOLATION LEVEL {isolation}; {script} COMMIT", connection);
            command.ExecuteNonQuery();
        }
    }
}
