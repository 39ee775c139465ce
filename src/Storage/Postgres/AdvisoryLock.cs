using Npgsql;

namespace Survival.Storage.Postgres;

/// <summary>A named lock that is held by a connection of its own.</summary>
internal sealed class AdvisoryLock(NpgsqlConnection connection, string name) : IDisposable
{
    /// <summary>The lock's number, from its name in @p1. Fleets in different schemas of one database do not share locks.</summary>
    public const string Key = "hashtextextended(concat(current_schema(), ' survival ', @p1), 0)";

    public bool TryTake() => Call("pg_try_advisory_lock");

    public void Dispose()
    {
        try
        {
            // Closing would release it too, but only after this has returned.
            Call("pg_advisory_unlock");
        }
        catch (Exception failure) when (failure is NpgsqlException or InvalidOperationException)
        {
            // The lock went with the connection.
        }

        connection.Dispose();
    }

    private bool Call(string function)
    {
        using var command = new NpgsqlCommand($"SELECT {function}({Key})", connection) { Parameters = { new("p1", name) } };
        return command.ExecuteScalar() is true;
    }
}

internal static class TransactionLocks
{
    /// <summary>Waits for a named lock, and holds it until the transaction ends.</summary>
    public static void Lock(this Session session, string name) => session.Execute($"SELECT pg_advisory_xact_lock({AdvisoryLock.Key})", name);
}
