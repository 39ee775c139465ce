namespace Survival.Storage.Postgres;

/// <param name="Hash">The asset's murmur2.</param>
/// <param name="Generation">That of the write which stores it.</param>
internal readonly record struct WorkerState(string Asset, int Hash, int Partition, long Generation, byte[] State);

/// <summary>The workers' state of each asset, from which Redis can be filled again.</summary>
internal static class WorkerStateTable
{
    public static void PutStates(this Session session, string role, IEnumerable<WorkerState> states)
    {
        foreach (var rows in states.Chunk(BulkWrites.RowsAtOnce))
        {
            session.Execute(
                """
                INSERT INTO worker_states SELECT @p1, * FROM unnest(@p2, @p3, @p4, @p5, @p6)
                ON CONFLICT (role, asset) DO UPDATE SET generation = excluded.generation, state = excluded.state
                """,
                role, rows.Column(row => row.Asset), rows.Column(row => (long)row.Hash), rows.Column(row => (long)row.Partition),
                rows.Column(row => row.Generation), rows.Column(row => row.State));
        }
    }

    public static List<(string Asset, byte[] State)> StatesAfter(this Session session, string role, long partition, long generation) => session.Query(
        "SELECT asset, state FROM worker_states WHERE role = @p1 AND number = @p2 AND generation > @p3",
        row => (row.GetString(0), row.Bytes(1)), role, partition, generation);

    /// <summary>Deals the states out over another number of partitions. No worker of the role may be running.</summary>
    public static void Repartition(this Session session, string role, long partitions) =>
        session.Execute("UPDATE worker_states SET number = hash % @p2, generation = 0 WHERE role = @p1", role, partitions);
}
