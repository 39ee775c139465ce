using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using Survival.Models.Boosted;

namespace Survival.Benchmarks.Refitting;

/// <summary>The same trees, trained by ML.NET, scored one row at a time by its prediction engine and by ours.</summary>
internal sealed class TreeScoringBenchmark : Benchmark
{
    private const int Width = 100;

    public override string Name => "trees";

    public override IEnumerable<Figure> Run()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 20_000).Select(_ => Example.Draw(random)).ToArray();
        var context = new MLContext(1);
        var model = context.Regression.Trainers.FastTree(numberOfLeaves: 16, numberOfTrees: 300).Fit(context.Data.LoadFromEnumerable(rows[..3_000]));
        using var engine = context.Model.CreatePredictionEngine<Example, Prediction>(model);
        var trees = Convert(model.Model.TrainedTreeEnsemble);

        var (ours, theirs, prediction) = (new double[rows.Length], new double[rows.Length], new Prediction());
        var ourSeconds = Seconds(() =>
        {
            for (var row = 0; row < rows.Length; row++)
                ours[row] = trees.Predict(rows[row].Features);
        }, runs: 7);
        var theirSeconds = Seconds(() =>
        {
            for (var row = 0; row < rows.Length; row++)
            {
                engine.Predict(rows[row], ref prediction);
                theirs[row] = prediction.Score;
            }
        }, runs: 7);
        foreach (var (our, their) in ours.Zip(theirs))
            RequireSame("A score", our, their, 1e-4);
        yield return Figure.Ratio("Scoring 20,000 rows with 300 trees of 16 leaves", ourSeconds, "ML.NET's prediction engine", theirSeconds, 3);
    }

    /// <summary>ML.NET numbers a leaf as the complement of its place.</summary>
    private static Trees Convert(RegressionTreeEnsemble ensemble)
    {
        List<int> roots = [];
        List<(int Column, float Value, int Child)> nodes = [];
        foreach (var (tree, weight) in ensemble.Trees.Zip(ensemble.TreeWeights))
        {
            roots.Add(nodes.Count);
            for (var waiting = new Queue<int>([tree.NumberOfNodes > 0 ? 0 : ~0]); waiting.TryDequeue(out var node);)
            {
                if (node < 0)
                {
                    nodes.Add((-1, (float)(weight * tree.LeafValues[~node]), 0));
                    continue;
                }

                nodes.Add((tree.NumericalSplitFeatureIndexes[node], tree.NumericalSplitThresholds[node], waiting.Count + 1));
                waiting.Enqueue(tree.LeftChild[node]);
                waiting.Enqueue(tree.RightChild[node]);
            }
        }

        return new Trees(
            ensemble.Bias, [.. roots], [.. nodes.Select(node => node.Column)], [.. nodes.Select(node => node.Value)],
            [.. nodes.Select(node => node.Child)]);
    }

    internal sealed class Example
    {
        [VectorType(Width)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }

        public static Example Draw(Random random)
        {
            float[] features = [.. Enumerable.Range(0, Width).Select(_ => random.NextSingle())];
            var label = 20 + random.NextSingle() + Enumerable.Range(0, 20).Sum(i => MathF.Sin(4 * features[i] * features[i + 20]));
            return new Example { Features = features, Label = label };
        }
    }

    internal sealed class Prediction
    {
        public float Score { get; set; }
    }
}
