using System.Data.Common;

namespace Survival.Storage;

/// <summary>
/// One transaction on one connection. Arguments are @p1, @p2 and so on; statements stay prepared for the connection's later transactions.
/// </summary>
internal sealed class Session(Database database, DbConnection connection) : IDisposable
{
    private const int MostPrepared = 256;

    private readonly Dictionary<string, DbCommand> _commands = [];
    private bool _isCommitted;

    public DbConnection Connection { get; } = connection;

    /// <summary>Null between transactions.</summary>
    public Access? Access { get; set; }

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object?> arguments) => Command(sql, arguments).ExecuteNonQuery();

    public void ExecuteScript(string sql)
    {
        using var command = Connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params ReadOnlySpan<object?> arguments)
    {
        using var rows = Command(sql, arguments).ExecuteReader();
        var results = new List<T>();
        while (rows.Read())
            results.Add(read(rows));
        return results;
    }

    /// <summary>The first row, or the default where there is none.</summary>
    public T? First<T>(string sql, Func<DbDataReader, T> read, params ReadOnlySpan<object?> arguments)
    {
        using var rows = Command(sql, arguments).ExecuteReader();
        return rows.Read() ? read(rows) : default;
    }

    /// <summary>The whole number in the first row, or null.</summary>
    public long? Number(string sql, params ReadOnlySpan<object?> arguments) => First(sql, row => row.OptionalInt64(0), arguments);

    public void Commit()
    {
        Execute("COMMIT");
        _isCommitted = true;
    }

    public void Dispose()
    {
        if (Access is not { } access)
            return;
        var end = _isCommitted ? TransactionEnd.Committed : RollBack();
        (Access, _isCommitted) = (null, false);
        database.Release(this, access, end);
    }

    public void Close()
    {
        Unprepare();
        Connection.Dispose();
    }

    private TransactionEnd RollBack()
    {
        try
        {
            Execute("ROLLBACK");
            return TransactionEnd.RolledBack;
        }
        catch (Exception failure) when (failure is DbException or InvalidOperationException)
        {
            // Whatever broke the transaction is already on its way to the caller.
            return TransactionEnd.Broken;
        }
    }

    private DbCommand Command(string sql, ReadOnlySpan<object?> arguments)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            if (_commands.Count == MostPrepared)
                Unprepare();
            _commands[sql] = command = Connection.CreateCommand();
            command.CommandText = sql;
            for (var i = 1; i <= arguments.Length; i++)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = FormattableString.Invariant($"@p{i}");
                command.Parameters.Add(parameter);
            }
        }

        for (var i = 0; i < arguments.Length; i++)
            command.Parameters[i].Value = database.Storable(arguments[i] ?? DBNull.Value);
        return command;
    }

    private void Unprepare()
    {
        foreach (var command in _commands.Values)
            command.Dispose();
        _commands.Clear();
    }
}

internal static class Columns
{
    public static long? OptionalInt64(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInt64(column);

    public static string? OptionalString(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>Empty for null.</summary>
    public static byte[] Bytes(this DbDataReader row, int column) => row.GetValue(column) as byte[] ?? [];
}
