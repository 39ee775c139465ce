using System.Collections.Concurrent;
using System.Data.Common;

namespace Survival.Storage;

internal enum Access
{
    Read,
    Write,
}

/// <summary>The SQL storage. The tables' queries are extension methods of <see cref="Session"/>, in SQL that both databases run.</summary>
internal abstract class Database : IDisposable
{
    private readonly ConcurrentStack<Session> _idle = new();
    private TaskCompletionSource _nextCommit = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes when this process next commits a write. Other processes' writes are only seen by asking again.</summary>
    public Task NextCommit => Volatile.Read(ref _nextCommit).Task;

    /// <summary>False where the driver has a pool of its own.</summary>
    protected virtual bool KeepsIdleSessions => true;

    public T Read<T>(Func<Session, T> work) => Run(Access.Read, work);

    /// <summary>Does the work in one transaction, which is durable when this returns.</summary>
    public T Write<T>(Func<Session, T> work) => Run(Access.Write, work);

    public void Write(Action<Session> work) => Write(session =>
    {
        work(session);
        return 0;
    });

    /// <summary>Begins a transaction. Disposing of it without <see cref="Session.Commit"/> undoes it.</summary>
    public virtual Session Begin(Access access)
    {
        var session = _idle.TryPop(out var idle) ? idle : new Session(this, Connect());
        try
        {
            BeginTransaction(session.Connection, access);
        }
        catch
        {
            session.Close();
            throw;
        }

        session.Access = access;
        return session;
    }

    /// <summary>Takes a lock that no other holder of this storage has, or gives null. It is released on disposal, or when the process dies.</summary>
    public abstract IDisposable? TryLock(string name);

    /// <summary>A statement's argument in the form that this database can hold.</summary>
    public virtual object Storable(object argument) => argument;

    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Takes back a session whose transaction is over.</summary>
    public void Release(Session session, Access access, TransactionEnd end)
    {
        if (end == TransactionEnd.Broken || !KeepsIdleSessions)
            session.Close();
        else
            _idle.Push(session);
        TransactionEnded(access);
        if (access == Access.Write && end == TransactionEnd.Committed)
            Interlocked.Exchange(ref _nextCommit, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }

    protected virtual T Run<T>(Access access, Func<Session, T> work)
    {
        using var session = Begin(access);
        var result = work(session);
        session.Commit();
        return result;
    }

    protected abstract DbConnection Connect();

    /// <summary>Starts a transaction that the statements COMMIT and ROLLBACK end.</summary>
    protected abstract void BeginTransaction(DbConnection connection, Access access);

    protected virtual void TransactionEnded(Access access)
    {
    }

    protected void CloseIdleSessions()
    {
        while (_idle.TryPop(out var session))
            session.Close();
    }

    protected virtual void Dispose(bool disposing) => CloseIdleSessions();
}

internal enum TransactionEnd
{
    Committed,
    RolledBack,

    /// <summary>The connection can no longer be trusted.</summary>
    Broken,
}
