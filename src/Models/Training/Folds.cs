namespace Survival.Models.Training;

internal static class Folds
{
    /// <summary>
    /// Each life's fold. An asset's lives stay together, and the failures are spread evenly. Where there are fewer assets than
    /// <paramref name="fewestAssets"/>, each life goes its own way instead.
    /// </summary>
    /// <returns>Numbers from 0 with none left out, which may be fewer than asked for.</returns>
    public static int[] ByAsset(IReadOnlyList<TrainingLife> lives, int folds, int seed, int fewestAssets = 3)
    {
        var groups = Enumerable.Range(0, lives.Count).GroupBy(index => lives[index].Life.Asset).Select(group => group.ToArray()).ToArray();
        if (groups.Count(group => group.Any(index => lives[index].Failed)) < fewestAssets)
            groups = [.. Enumerable.Range(0, lives.Count).Select(index => new[] { index })];
        new Random(seed).Shuffle(groups);

        var (foldOf, next) = (new int[lives.Count], 0);
        foreach (var group in groups.OrderByDescending(group => group.Count(index => lives[index].Failed)))
        {
            foreach (var index in group)
                foldOf[index] = next % folds;
            next++;
        }

        return foldOf;
    }
}
