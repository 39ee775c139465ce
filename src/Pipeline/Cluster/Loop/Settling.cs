namespace Survival.Pipeline.Cluster.Loop;

/// <summary>When routine changes go from Redis on to PostgreSQL: at once for a small or idle fleet, and at a steady rate for a busy one.</summary>
internal static class Settling
{
    public static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(500);
    public static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    // Small partitions share a transaction. Large ones take turns, so that no flush holds up the alerts behind it for long.
    private const int AssetsAFlush = 1000;

    /// <param name="quiet">How long it is since the last record.</param>
    public static HashSet<HeldPartition> Due(IReadOnlyList<HeldPartition> partitions, int assetsPerSecond, TimeSpan quiet)
    {
        var unsettled = partitions.Sum(AssetsToSettle);
        var wait = quiet >= Shortest ? TimeSpan.Zero
            : TimeSpan.FromSeconds(Math.Clamp((double)unsettled / assetsPerSecond, Shortest.TotalSeconds, Longest.TotalSeconds));
        var (due, assets) = (new HashSet<HeldPartition>(), 0);
        foreach (var partition in partitions.Where(held => !held.IsSettled && held.SinceSettled.Elapsed >= wait)
            .OrderByDescending(held => held.SinceSettled.Elapsed))
        {
            assets += AssetsToSettle(partition);
            if (due.Count > 0 && assets > AssetsAFlush)
                break;
            due.Add(partition);
        }

        return due;
    }

    // The batch in hand has not marked its assets yet, so each of its records counts as one.
    private static int AssetsToSettle(HeldPartition partition) =>
        (int)Math.Min(partition.Assets.Count, partition.Unsettled.Count + Math.Max(0, partition.Offset - partition.SavedOffset));
}
