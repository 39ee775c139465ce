using System.Numerics.Tensors;
using Survival.Models.Training;

namespace Survival.Models.Regression;

/// <summary>
/// A smooth regression on a few features: a sum of Gaussian bumps at some of the training rows (Nyström's method). Where the truth is smooth
/// it needs far fewer lives than trees do.
/// </summary>
/// <param name="Centres">Standardised, feature after feature.</param>
internal sealed record KernelRidge(Standardiser Inputs, float[] Centres, float[] Weights, double Constant)
{
    private const int MostCentres = 128;
    private const int InnerFolds = 4;

    // γ in e^(−γ·d²), times the number of features.
    private const float Sharpness = 0.65f;

    // Penalties in units of one life's weight. The last leaves little but the constant.
    private static readonly double[] Ridges = [0.003, 0.02, 0.15, 1, 8, 1000];

    /// <summary>Fits with the penalty that predicts held-out assets best.</summary>
    public static KernelRidge Fit(TrainingSet set, FeatureRows rows, IEnumerable<int> columns, double[] targets, int seed)
    {
        var inputs = Standardiser.Of(rows, columns);
        var (values, width, total) = (inputs.Apply(rows), inputs.Columns.Length, rows.Rows.Sum(row => row.Weight));
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        new Random(seed).Shuffle(order);
        var chosen = order[..Math.Min(MostCentres, order.Length)];
        var mean = rows.Rows.Select((row, i) => row.Weight * targets[i]).Sum() / total;
        var model = new KernelRidge(
            inputs, [.. Enumerable.Range(0, width).SelectMany(feature => chosen.Select(row => values[(row * width) + feature]))],
                new float[chosen.Length], mean);

        var foldOf = Folds.ByAsset(set.Lives, InnerFolds, seed);
        var folds = Enumerable.Range(0, InnerFolds).Select(_ => new NormalEquations(chosen.Length)).ToArray();
        var (bumps, x) = (new float[chosen.Length], new double[chosen.Length]);
        for (var row = 0; row < rows.Count; row++)
            folds[foldOf[rows.Rows[row].Life]].AddObservation(BumpsAt(row), targets[row] - mean, rows.Rows[row].Weight);
        double[] roughness = [.. chosen.SelectMany(row => BumpsAt(row).ToArray())];

        var ridge = Ridges.MinBy(ridge => folds.Sum(heldOut => heldOut.SquaredErrorChange(Solve(ridge, heldOut))));
        return model with { Weights = Array.ConvertAll(Solve(ridge, null), weight => (float)weight) };

        double[] BumpsAt(int row)
        {
            model.Bumps(values.AsSpan(row * width, width), bumps);
            TensorPrimitives.ConvertChecked<float, double>(bumps, x);
            return x;
        }

        double[] Solve(double ridge, NormalEquations? without)
        {
            var (equations, penalty) = (new NormalEquations(chosen.Length), ridge * total / set.Lives.Count);
            foreach (var fold in folds.Where(fold => fold != without))
                equations.Add(fold);
            equations.AddLowerTriangle(Array.ConvertAll(roughness, value => penalty * value));

            // Bumps that nearly coincide would otherwise get huge weights of opposite sign.
            for (var i = 0; i < chosen.Length; i++)
                equations.AddRidge(i, 1e-3 * penalty);
            return equations.Solve();
        }
    }

    public double Predict(ReadOnlySpan<float> features)
    {
        Span<float> point = stackalloc float[Inputs.Columns.Length];
        Span<float> bumps = stackalloc float[Weights.Length];
        Inputs.Apply(features, point);
        Bumps(point, bumps);
        return Constant + TensorPrimitives.Dot(bumps, Weights);
    }

    private void Bumps(ReadOnlySpan<float> point, Span<float> bumps)
    {
        Span<float> differences = stackalloc float[bumps.Length];
        bumps.Clear();
        for (var feature = 0; feature < point.Length; feature++)
        {
            TensorPrimitives.Subtract(Centres.AsSpan(feature * bumps.Length, bumps.Length), point[feature], differences);
            TensorPrimitives.MultiplyAdd(differences, differences, bumps, bumps);
        }

        TensorPrimitives.Multiply(bumps, -Sharpness / Math.Max(1, point.Length), bumps);
        TensorPrimitives.Exp(bumps, bumps);
    }
}
