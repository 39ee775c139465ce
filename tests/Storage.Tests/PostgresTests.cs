using System.Data.Common;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;

namespace Survival.Storage.Tests;

public sealed class PostgresTests(PostgresServer server) : IClassFixture<PostgresServer>
{
    private static readonly PartitionWrite[] FirstWrite = [new("topic", 0, Generation: 1, Settled: 10)];

    [Fact]
    public async Task Pods_that_start_at_once_migrate_once()
    {
        var connection = server.CreateDatabase();
        var versions = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(
            () =>
            {
                using var database = new PostgresDatabase(connection);
                return database.Read(session => Migrator.IsCurrent(session));
            },
            TestContext.Current.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.All(versions, Assert.True);
    }

    [Fact]
    public void A_former_owner_is_fenced_off_and_a_write_whose_answer_was_lost_is_not_made_twice()
    {
        using var database = new PostgresDatabase(server.CreateDatabase());
        database.Write(session => session.Claim("role", "topic", 0, "id", "first"));
        Assert.Equal(Fencing.Passed, database.Write(session => session.Fence("role", "first", FirstWrite)));
        Assert.Equal(Fencing.AlreadyWritten, database.Write(session => session.Fence("role", "first", FirstWrite)));

        Assert.Equal(new PartitionClaim(1, 10, IsOtherTopic: false), database.Write(session => session.Claim("role", "topic", 0, "", "second")));
        Assert.Equal(Fencing.Refused, database.Write(session => session.Fence("role", "first", [new("topic", 0, 2, 20)])));
        Assert.False(database.Write(session => session.Report("role", "first", [new("topic", 0, 20)])));
        Assert.Equal(new PartitionClaim(1, PartitionTable.Beginning, IsOtherTopic: true),
            database.Write(session => session.Claim("role", "topic", 0, "new", "third")));
    }

    [Fact]
    public void An_owner_that_froze_in_the_middle_of_a_write_does_not_hold_up_the_next()
    {
        using var database = new PostgresDatabase(server.CreateDatabase());
        database.Write(session => session.Claim("role", "topic", 0, "", "first"));
        using var frozen = database.Begin(Access.Write);
        frozen.Fence("role", "first", FirstWrite);
        Assert.Equal(0, database.Write(session => session.Claim("role", "topic", 0, "", "second")).Generation);
        Assert.ThrowsAny<DbException>(frozen.Commit);
    }

    [Fact]
    public void A_restart_of_the_server_needs_none_of_ours()
    {
        using var database = new PostgresDatabase(server.CreateDatabase() + ";Password=hunter2");
        database.Write(session => session.NoteAsset("A"));
        server.Stop();
        var failure = Assert.Throws<UnavailableException>(() => database.Read(session => session.HasAsset("A")));
        server.Start();
        Assert.DoesNotContain("hunter2", failure.ToString(), StringComparison.Ordinal);
        Assert.True(database.Read(session => session.HasAsset("A")));
    }

    [Fact]
    public void A_uri_is_read_as_a_connection_string()
    {
        var settings = PostgresSettings.Parse("postgresql://me:p%40ss:1@db:6432/fleet?sslmode=verify-full&connect_timeout=9");
        Assert.Equal(
            ("db", 6432, "fleet", "me", "p@ss:1", Npgsql.SslMode.VerifyFull, 9),
            (settings.Host, settings.Port, settings.Database, settings.Username, settings.Password, settings.SslMode, settings.Timeout));
    }
}
