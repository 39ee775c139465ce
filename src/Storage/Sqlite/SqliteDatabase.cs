using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Survival.Core;

namespace Survival.Storage.Sqlite;

/// <summary>Embedded storage: one SQLite file in write-ahead mode, synced on every commit. Several processes may have it open.</summary>
internal sealed class SqliteDatabase : Database
{
    private const string FileName = "survival.db";
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongTransaction = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim _writer = new(1);
    private readonly string _folder;
    private readonly bool _isTemporary;
    private long _writeBegan;
    private bool _othersMayBeWaiting;

    private SqliteDatabase(string folder, bool isTemporary) => (_folder, _isTemporary) = (Path.GetFullPath(folder), isTemporary);

    public static bool ExistsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    /// <summary>Opens the storage in a folder, creating or migrating it as needed.</summary>
    public static SqliteDatabase Open(string folder) => new SqliteDatabase(folder, isTemporary: false).Migrated();

    /// <summary>Empty storage that is deleted on disposal.</summary>
    public static SqliteDatabase Temporary() =>
        new SqliteDatabase(Directory.CreateTempSubdirectory("survival-").FullName, isTemporary: true).Migrated();

    public override IDisposable? TryLock(string name)
    {
        try
        {
            return new FileStream(Path.Combine(_folder, name + ".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(Path.Combine(_folder, name + ".lock")))
        {
            return null;
        }
    }

    protected override DbConnection Connect()
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = Path.Combine(_folder, FileName), Pooling = false }.ToString());
        try
        {
            connection.Open();
            using var command = connection.CreateCommand();
            command.CommandText = """
                PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -16384;
                PRAGMA wal_autocheckpoint = 4096; PRAGMA journal_size_limit = 67108864; PRAGMA temp_store = MEMORY
                """;
            command.ExecuteNonQuery();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    protected override void BeginTransaction(DbConnection connection, Access access)
    {
        var handle = ((SqliteConnection)connection).Handle;
        if (access == Access.Read)
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_exec(handle, "BEGIN"), handle);
            return;
        }

        // SQLite has no queue for writers. So a waiting one asks every millisecond, and one that held the lock for long leaves a gap.
        _writer.Wait();
        if (_othersMayBeWaiting)
            Thread.Sleep(5);
        var asked = Stopwatch.GetTimestamp();
        int result;
        while ((result = raw.sqlite3_exec(handle, "BEGIN IMMEDIATE")) == raw.SQLITE_BUSY && Stopwatch.GetElapsedTime(asked) < LongestWait)
            Thread.Sleep(1);
        _writeBegan = Stopwatch.GetTimestamp();
        if (result == raw.SQLITE_OK)
            return;
        _writer.Release();
        SqliteException.ThrowExceptionForRC(result, handle);
    }

    protected override void TransactionEnded(Access access)
    {
        if (access == Access.Read)
            return;
        _othersMayBeWaiting = Stopwatch.GetElapsedTime(_writeBegan) > LongTransaction;
        _writer.Release();
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _writer.Dispose();
        if (_isTemporary && Directory.Exists(_folder))
            Directory.Delete(_folder, recursive: true);
    }

    private SqliteDatabase Migrated()
    {
        try
        {
            Directory.CreateDirectory(_folder);
            if (!Read(session => session.Number("SELECT 1 FROM sqlite_master WHERE name = 'migrations'") is not null && Migrator.IsCurrent(session)))
                Write(session => Migrator.Apply(session, nameType: "TEXT", bytesType: "BLOB"));
            return this;
        }
        catch (Exception failure) when (failure is SqliteException or IOException or UnauthorizedAccessException)
        {
            Dispose();
            throw new InputException(
                $"The storage in {_folder} cannot be opened: {failure.Message} Give --data a folder that you can write to.", failure);
        }
    }
}
