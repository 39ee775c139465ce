using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Survival.Models.Boosted;

/// <summary>What is to be learned: the log of failures ÷ exposure, by the Poisson loss. Both include the row's weight.</summary>
/// <param name="Lives">Each row's life.</param>
/// <param name="Chances">For each binned feature, the chance that a tree may use it.</param>
/// <param name="FailureMass">What one failure adds to the sum of <paramref name="Failures"/>. Regularisation is measured in it.</param>
internal sealed record BoostingTask(BinnedRows Rows, float[] Failures, float[] Exposures, int[] Lives, float[] Chances, float FailureMass, int RowsPerTree);

/// <summary>Boosts on some rows, and keeps the score of all rows, so that the others tell when to stop.</summary>
internal sealed class BoostingRun
{
    private static int Depth => (int)Knobs.Get("depth", 4);
    private static float Rate => (float)Knobs.Get("rate", 0.1);

    // A tree sees only this share of the lives, as the rows of one life are too alike to count as separate evidence.
    private static double LifeShare => Knobs.Get("lives", 0.6);

    private readonly BoostingTask _task;
    private readonly bool[] _isHeldOut;
    private readonly Random _random;
    private readonly TreeGrower _grower;
    private readonly float[] _expected;
    private readonly Pull[] _pulls;
    private readonly byte[] _nodes;

    public BoostingRun(BoostingTask task, bool[] isHeldOut, float start, int seed)
    {
        (_task, _isHeldOut, _random) = (task, isHeldOut, new Random(seed));
        _grower = new TreeGrower(task.Rows, Depth, Rate, (float)Knobs.Get("ridge", 1) * task.FailureMass, (float)Knobs.Get("least", 0.5) * task.FailureMass, _random);
        (Scores, _expected, _pulls, _nodes) = (new float[isHeldOut.Length], new float[isHeldOut.Length], new Pull[isHeldOut.Length], new byte[isHeldOut.Length]);
        Array.Fill(Scores, start);
        Expect();
    }

    public float[] Scores { get; }

    public List<GrownTree> Trees { get; } = [];

    public void AddTree()
    {
        int[] features = [.. Enumerable.Range(0, _task.Chances.Length).Where(feature => _random.NextSingle() < _task.Chances[feature])];
        Trees.Add(_grower.Grow(Sample(), features));
        Apply(Trees[^1]);
        Expect();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double HeldOutLoss()
    {
        var loss = 0.0;
        for (var row = 0; row < Scores.Length; row++)
        {
            if (_isHeldOut[row])
                loss += _expected[row] - (_task.Failures[row] * Scores[row]);
        }

        return loss;
    }

    private void Expect()
    {
        TensorPrimitives.Exp(Scores, _expected);
        TensorPrimitives.Multiply(_expected, _task.Exposures, _expected);
    }

    /// <summary>
    /// Draws rows in proportion to their curvature, and weights them to make up for it. Taking the curvature as the mean of failures and
    /// expected bounds a leaf's step, where Newton's own would overshoot for a rare failure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Pull> Sample()
    {
        var (failures, lives) = (_task.Failures, _task.Lives);
        var step = (float)LifeShare * TensorPrimitives.Sum(failures) / _task.RowsPerTree;
        var (count, credit, isUsed) = (0, 0f, false);
        for (var row = 0; row < failures.Length; row++)
        {
            if (row == 0 || lives[row] != lives[row - 1])
                (isUsed, credit) = (!_isHeldOut[row] && _random.NextDouble() < LifeShare, step * _random.NextSingle());
            if (!isUsed)
                continue;
            var curvature = (failures[row] + _expected[row]) / 2;
            if ((credit += Math.Min(curvature, step)) < step)
                continue;
            credit -= step;
            _pulls[count++] = new Pull(row, new Vector2(failures[row] - _expected[row], curvature) * Math.Max(1, step / curvature));
        }

        return _pulls.AsSpan(0, count);
    }

    /// <summary>Sends all rows through the tree one node at a time, a vector of rows at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(GrownTree tree)
    {
        var nodes = _nodes.AsSpan();
        var (count, lanes) = (nodes.Length, Vector<byte>.Count);
        nodes.Fill(1);
        for (var node = 1; node < tree.Features.Length; node++)
        {
            var bins = tree.Features[node] < 0 ? nodes : _task.Rows.ByColumn.AsSpan(tree.Features[node] * count, count);
            var bin = tree.Features[node] < 0 ? byte.MaxValue : tree.Bins[node];
            var row = 0;
            for (; row <= count - lanes; row += lanes)
            {
                // A comparison gives all ones, which is −1, where it holds.
                var at = new Vector<byte>(nodes[row..]);
                var child = at + at - Vector.GreaterThan(new Vector<byte>(bins[row..]), new Vector<byte>(bin));
                Vector.ConditionalSelect(Vector.Equals(at, new Vector<byte>((byte)node)), child, at).CopyTo(nodes[row..]);
            }

            for (; row < count; row++)
                nodes[row] = (byte)(nodes[row] == node ? (2 * node) + (bins[row] > bin ? 1 : 0) : nodes[row]);
        }

        var (scores, values) = (Scores, tree.Values);
        for (var row = 0; row < scores.Length; row++)
            scores[row] += values[nodes[row]];
    }
}
