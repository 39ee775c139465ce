using Survival.Models.Features.Learning;
using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>
/// Gradient boosting. Several runs each hold out some assets and grow in step, until their held-out loss stops falling. The result is their
/// average.
/// </summary>
internal static class Booster
{
    private const int TreesPerCheck = 5;

    private const int InnerFolds = 5;
    private const int MostTrees = 400;
    private const int Patience = 30;

    /// <param name="runs">How many of the inner folds get a run.</param>
    public static Trees Fit(BoostingTask task, TrainingSet set, int runs, FitOptions options)
    {
        var foldOf = Folds.ByAsset(set.Lives, InnerFolds, options.Seed);
        BoostingRun[] members =
        [
            .. Enumerable.Range(0, Math.Min(runs, foldOf.Max() + 1))
                .Select(fold =>
                new BoostingRun(task, Array.ConvertAll(task.Lives, life => foldOf[life] == fold), unchecked((options.Seed * 31) + fold))),
        ];

        var (best, least) = (0, double.MaxValue);
        for (var grown = 0; grown <= Math.Min(MostTrees, best + Patience); grown += TreesPerCheck)
        {
            options.Cancel.ThrowIfCancellationRequested();
            foreach (var member in members)
            {
                while (member.Trees.Count < grown)
                    member.AddTree();
            }

            if (members.Sum(member => member.HeldOutLoss()) is var loss && loss < least)
                (best, least) = (grown, loss);
        }

        return Flatten(members.SelectMany(member => member.Trees.Take(best)), task.Rows, task.Start, 1f / members.Length);
    }

    /// <summary>
    /// Each tree is offered about so many features of the signals that matter, and a few of the others, which may matter together. Age, pace
    /// and the health indices are few and often decisive, so they are offered more often.
    /// </summary>
    public static float[] Chances(TrainingSet set, BinnedRows rows, int offered)
    {
        var features = Array.ConvertAll(rows.Columns, column => set.Map.Features[column]);
        var chance = Math.Min(0.6f,
            (float)offered / Math.Max(1, features.Count(feature => feature.Signal is { } signal && set.Matters.Contains(signal))));

        // The nearness estimate was fitted to these very failures, so trees would trust it too far.
        return Array.ConvertAll(features, feature =>
            feature == NearnessLearning.Feature ? 0 : feature.Signal is null ? Math.Max(chance, 0.35f)
                : set.Matters.Contains(feature.Signal) ? chance : 0.15f * chance);
    }

    private static Trees Flatten(IEnumerable<GrownTree> trees, BinnedRows rows, float constant, float share)
    {
        List<int> roots = [], columns = [], children = [];
        List<float> values = [];
        foreach (var tree in trees)
        {
            roots.Add(columns.Count);
            var waiting = new Queue<int>([1]);
            while (waiting.TryDequeue(out var node))
            {
                var feature = node < tree.Features.Length ? tree.Features[node] : -1;
                columns.Add(feature < 0 ? -1 : rows.Columns[feature]);
                values.Add(feature < 0 ? share * tree.Values[node] : rows.Cuts[feature][tree.Bins[node]]);
                children.Add(feature < 0 ? 0 : waiting.Count + 1);
                if (feature < 0)
                    continue;
                waiting.Enqueue(2 * node);
                waiting.Enqueue((2 * node) + 1);
            }
        }

        return new Trees(constant, [.. roots], [.. columns], [.. values], [.. children]);
    }
}
