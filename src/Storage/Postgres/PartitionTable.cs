namespace Survival.Storage.Postgres;

/// <summary>How far one partition has come.</summary>
/// <param name="Offset">The first that has not been dealt with; negative before the first record.</param>
/// <param name="RulesRevision">That of the rules which its scorer has taken up.</param>
/// <param name="Outdated">How many of its assets have still to be scored under them.</param>
internal sealed record PartitionProgress(string Topic, int Number, long Offset, long RulesRevision = 0, long Outdated = 0);

/// <summary>One write on behalf of a partition.</summary>
/// <param name="Generation">One more than that of the write before.</param>
/// <param name="Settled">The offset up to which the database now has everything.</param>
internal sealed record PartitionWrite(string Topic, int Number, long Generation, long Settled);

/// <param name="IsOtherTopic">Whether the topic has been deleted and made again, so that earlier offsets mean nothing.</param>
internal sealed record PartitionClaim(long Generation, long Settled, bool IsOtherTopic);

internal enum Fencing
{
    Passed,

    /// <summary>An earlier attempt at this write was committed, though its answer was lost.</summary>
    AlreadyWritten,

    /// <summary>A partition has another owner.</summary>
    Refused,
}

/// <summary>Who owns each partition, and how far it has come.</summary>
internal static class PartitionTable
{
    /// <summary>Kafka's name for the earliest offset that it still has.</summary>
    public const long Beginning = -2;

    private const string Row = "role = @p1 AND topic = @p2 AND number = @p3";
    private const string Owned = "p.role = @p1 AND p.owner = @p2 AND p.topic = n.topic AND p.number = n.number";

    /// <summary>Takes a partition over. From the commit on, nothing that a former owner writes is stored.</summary>
    /// <param name="topicId">Empty where the broker gives none.</param>
    public static PartitionClaim Claim(this Session session, string role, string topic, long number, string topicId, string owner)
    {
        // A former owner that froze in the middle of a write still holds the row.
        session.Execute(
            $"""
            SELECT pg_terminate_backend(pid) FROM pg_stat_activity
            WHERE usename = current_user AND application_name = (SELECT 'survival ' || owner FROM partitions WHERE {Row} AND owner <> @p4)
            """,
            role, topic, number, owner);
        session.Execute("INSERT INTO partitions VALUES (@p1, @p2, @p3, @p4, NULL, 0, 0, @p5, @p5, -1, 0) ON CONFLICT DO NOTHING", role, topic, number,
            topicId, Beginning);
        var isOtherTopic = 0 < session.Execute(
            $"UPDATE partitions SET topic_id = @p4, settled = @p5, reached = @p5 WHERE {Row} AND @p4 <> '' AND topic_id NOT IN ('', @p4)",
            role, topic, number, topicId, Beginning);
        return session.First(
            $"""
            UPDATE partitions SET owner = @p4, seen_at = {ServerTime.Now}, topic_id = COALESCE(NULLIF(@p5, ''), topic_id)
            WHERE {Row} RETURNING generation, settled
            """,
            row => new PartitionClaim(row.GetInt64(0), row.GetInt64(1), isOtherTopic), role, topic, number, owner, topicId)!;
    }

    /// <summary>Opens a write. Unless it has passed, nothing more may be done in the transaction, which must be undone.</summary>
    public static Fencing Fence(this Session session, string role, string owner, IReadOnlyList<PartitionWrite> writes)
    {
        const string Writes = "unnest(@p3, @p4, @p5, @p6) n (topic, number, generation, settled)";
        object[] arguments =
        [
            role, owner, writes.Column(write => write.Topic), writes.Column(write => (long)write.Number),
            writes.Column(write => write.Generation), writes.Column(write => write.Settled),
        ];
        session.Sign(owner);
        var passed = session.Execute(
            $"UPDATE partitions p SET generation = n.generation, settled = n.settled FROM {Writes} WHERE {Owned} AND p.generation = n.generation - 1",
            arguments);
        if (passed == writes.Count)
            return Fencing.Passed;
        return passed == 0
            && session.Number($"SELECT COUNT(*) FROM partitions p, {Writes} WHERE {Owned} AND p.generation = n.generation", arguments) == writes.Count
            ? Fencing.AlreadyWritten
            : Fencing.Refused;
    }

    /// <summary>Records progress, and that the owner is alive.</summary>
    /// <returns>Whether it still owns them all.</returns>
    public static bool Report(this Session session, string role, string owner, IReadOnlyList<PartitionProgress> progress)
    {
        session.Sign(owner);
        return progress.Count == session.Execute(
            $"""
            UPDATE partitions p SET seen_at = {ServerTime.Now}, reached = n.reached, rules_revision = n.revision, outdated = n.outdated
            FROM unnest(@p3, @p4, @p5, @p6, @p7) n (topic, number, reached, revision, outdated) WHERE {Owned}
            """,
            role, owner, progress.Column(one => one.Topic), progress.Column(one => (long)one.Number), progress.Column(one => one.Offset),
            progress.Column(one => one.RulesRevision), progress.Column(one => one.Outdated));
    }

    public static void Release(this Session session, string role, string topic, long number, string owner) =>
        session.Execute($"UPDATE partitions SET owner = NULL WHERE {Row} AND owner = @p4", role, topic, number, owner);

    public static List<PartitionProgress> Progress(this Session session, string role) => session.Query(
        "SELECT topic, number, reached, rules_revision, outdated FROM partitions WHERE role = @p1",
        row => new PartitionProgress(row.GetString(0), (int)row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4)), role);

    /// <summary>How long ago any worker of a role was heard of; null if none ever was.</summary>
    public static TimeSpan? SilenceOf(this Session session, string role) =>
        session.Number($"SELECT {ServerTime.Now} - MAX(seen_at) FROM partitions WHERE role = @p1", role) is { } ticks
            ? TimeSpan.FromTicks(ticks)
            : null;

    /// <summary>False at once when a role's workers have all stopped cleanly.</summary>
    public static bool HasOwner(this Session session, string role) =>
        session.Number("SELECT 1 FROM partitions WHERE role = @p1 AND owner IS NOT NULL LIMIT 1", role) is not null;

    /// <summary>Lets the next owner find this transaction.</summary>
    private static void Sign(this Session session, string owner) =>
        session.Execute("SELECT set_config('application_name', 'survival ' || @p1, true)", owner);
}
