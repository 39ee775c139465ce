namespace Survival.Statistics.Numerics;

/// <summary>Shares long loops between cores. The blocks do not depend on the number of cores, so neither do the results.</summary>
internal static class Blocks
{
    private const int Size = 32_768;

    public static T[] Map<T>(int count, Func<int, int, T> fromTo)
    {
        var results = new T[(count + Size - 1) / Size];
        Each(results.Length, count, block => results[block] = fromTo(block * Size, Math.Min(count, (block + 1) * Size)));
        return results;
    }

    public static void For(int count, Action<int, int> fromTo) =>
        Each((count + Size - 1) / Size, count, block => fromTo(block * Size, Math.Min(count, (block + 1) * Size)));

    /// <summary>Runs independent jobs, side by side only if they cover enough rows to repay it.</summary>
    public static void Each(int jobs, int rows, Action<int> job)
    {
        if (rows > Size)
        {
            Parallel.For(0, jobs, job);
            return;
        }

        for (var i = 0; i < jobs; i++)
            job(i);
    }
}
