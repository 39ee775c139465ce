using Survival.Models.Training;

namespace Survival.Models.Boosted;

/// <summary>
/// Learns the log of the mean hazard over a look ahead. Several runs each hold out some assets and grow in step, until their held-out loss
/// stops falling. The result is their average.
/// </summary>
internal static class Booster
{
    private static int MostTrees => (int)Knobs.Get("trees", 400);
    private static int Patience => (int)Knobs.Get("patience", 30);
    private const int TreesPerCheck = 5;

    /// <param name="runs">How many of the folds get a run.</param>
    public static Trees Fit(TrainingSet set, FeatureRows rows, LookAhead ahead, int folds, int runs, int seed, CancellationToken cancel)
    {
        var task = Knobs.Time("bin", () => TaskOf(set, rows, ahead));
        var foldOfLife = Folds.ByAsset(set.Lives, folds, seed);
        var foldOf = Array.ConvertAll(rows.Rows, row => foldOfLife[row.Life]);
        var start = (float)Math.Log(Math.Max(task.Failures.Sum(), 1e-9) / task.Exposures.Sum(exposure => (double)exposure));
        BoostingRun[] members =
        [
            .. Enumerable.Range(0, Math.Min(runs, foldOfLife.Max() + 1))
                .Select(fold => new BoostingRun(task, Array.ConvertAll(foldOf, own => own == fold), start, unchecked((seed * 31) + fold))),
        ];

        var (best, least) = (0, double.MaxValue);
        for (var grown = 0; grown <= Math.Min(MostTrees, best + Patience); grown += TreesPerCheck)
        {
            cancel.ThrowIfCancellationRequested();
            foreach (var member in members)
            {
                while (member.Trees.Count < grown)
                    member.AddTree();
            }

            if (members.Sum(member => member.HeldOutLoss()) is var loss && loss < least)
                (best, least) = (grown, loss);
        }

        if (Knobs.Get("log", 0) > 0)
            Console.Error.WriteLine($"  tau {ahead.Horizon:G3} rows {rows.Count} x {task.Rows.Width} trees {best}");
        return Flatten(members.SelectMany(member => member.Trees.Take(best)), task.Rows, start, 1f / members.Length);
    }

    private static BoostingTask TaskOf(TrainingSet set, FeatureRows rows, LookAhead ahead)
    {
        var failures = Array.ConvertAll(rows.Rows, row => (float)(row.Weight * ahead.Failures(row)));
        var binned = new BinnedRows(rows, failures);

        // Age, pace and the health indices are few and often decisive, so a tree is likelier to be offered them.
        var chance = (float)Math.Min(0.6, Knobs.Get("features", 40) / Math.Max(1, binned.Columns.Count(column => set.Matters.Contains(set.Map.Features[column].Signal ?? ""))));
        var chances = Array.ConvertAll(binned.Columns, column => set.Map.Features[column] switch
        {
            // Those estimates were fitted to these very failures, so trees that decide on replacement would trust them too far.
            { Signal: null, Measure: "nearness" } when ahead == set.Near => (float)Knobs.Get("nearness", 0),
            { Signal: null } => Math.Max(chance, (float)Knobs.Get("own", 0.35)),
            { Signal: var signal } => set.Matters.Contains(signal) ? chance : (float)Knobs.Get("other", 0.15) * chance,
        });
        return new BoostingTask(
            binned, failures, Array.ConvertAll(rows.Rows, row => (float)(row.Weight * ahead.Exposure(row))), Array.ConvertAll(rows.Rows, row => row.Life),
            chances, Math.Max(failures.Sum(), 1e-9f) / set.Failures, Math.Clamp(20 * set.Failures, (int)Knobs.Get("pulls", 1500), 8000));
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
