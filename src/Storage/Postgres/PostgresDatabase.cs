using System.Data.Common;
using System.Text;
using Npgsql;
using Polly;
using Polly.Retry;

namespace Survival.Storage.Postgres;

/// <summary>A cluster's SQL storage. It connects and migrates on first use, so a service can start before its database does.</summary>
internal sealed class PostgresDatabase : Database
{
    // A process that freezes in the middle of a write must not keep its locks from the others.
    private const string BeginWrite = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '30s'";
    private const string BeginRead = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";

    // Enough to get past the connections that a restart of the server left dead in the pool. Whoever wants to wait longer asks again.
    private static readonly ResiliencePipeline Reconnect = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder()
                .Handle<NpgsqlException>(failure => failure is { IsTransient: true, InnerException: not TimeoutException }),
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(100),
        })
        .Build();

    private readonly NpgsqlConnectionStringBuilder _settings;
    private readonly NpgsqlDataSource _pool;
    private volatile bool _isMigrated;

    public PostgresDatabase(string connectionString)
    {
        _settings = PostgresSettings.Parse(connectionString);
        _pool = NpgsqlDataSource.Create(_settings);
    }

    protected override bool KeepsIdleSessions => false;

    public override Session Begin(Access access) => Reaching(() =>
    {
        if (!_isMigrated)
            Migrate();
        return base.Begin(access);
    });

    /// <summary>PostgreSQL's text holds neither NUL nor half a surrogate pair, and input may have either.</summary>
    public override object Storable(object argument) =>
        argument is string text && (text.Contains('\0') || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.Replace('\0', '\u2400')))
            : argument;

    public override IDisposable? TryLock(string name) => Reaching(() =>
    {
        // The lock lasts as long as its connection, so that must not go back to a pool.
        var connection =
            new NpgsqlConnection(new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { Pooling = false, KeepAlive = 30 }.ConnectionString);
        var held = new AdvisoryLock(connection, name);
        try
        {
            connection.Open();
            if (held.TryTake())
                return held;
        }
        catch
        {
            connection.Dispose();
            throw;
        }

        connection.Dispose();
        return null;
    });

    protected override T Run<T>(Access access, Func<Session, T> work)
    {
        try
        {
            return base.Run(access, work);
        }
        catch (NpgsqlException failure) when (failure is not PostgresException { Severity: "ERROR" })
        {
            throw Unavailable(failure);
        }
    }

    protected override DbConnection Connect() => _pool.OpenConnection();

    protected override void BeginTransaction(DbConnection connection, Access access)
    {
        using var command = connection.CreateCommand();
        command.CommandText = access == Access.Read ? BeginRead : BeginWrite;
        command.ExecuteNonQuery();
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _pool.Dispose();
    }

    private void Migrate()
    {
        bool isCurrent;
        using (var look = base.Begin(Access.Read))
            isCurrent = look.Number("SELECT 1 WHERE to_regclass('migrations') IS NOT NULL") is not null && Migrator.IsCurrent(look);
        if (!isCurrent)
        {
            // Of several pods that start at once, one migrates. The others wait here, and then find nothing to do.
            using var session = base.Begin(Access.Write);
            session.Lock("migration");
            Migrator.Apply(session, nameType: "TEXT COLLATE \"C\"", bytesType: "BYTEA");
            session.Commit();
        }

        _isMigrated = true;
    }

    private T Reaching<T>(Func<T> connect)
    {
        try
        {
            return Reconnect.Execute(connect);
        }
        catch (Exception failure) when (failure is NpgsqlException or System.Net.Sockets.SocketException or TimeoutException)
        {
            throw Unavailable(failure);
        }
    }

    private UnavailableException Unavailable(Exception failure)
    {
        var why = (failure is PostgresException refusal ? refusal.MessageText : failure.GetBaseException().Message).TrimEnd('.');
        return new UnavailableException(
            $"PostgreSQL at {_settings.Host}:{_settings.Port} cannot be used: {why}. Check that it is running, and check --postgres.", failure);
    }
}
