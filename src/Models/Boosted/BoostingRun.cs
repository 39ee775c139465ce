using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Survival.Models.Boosted;

/// <summary>Boosts on some rows, and keeps the score of all rows, so that the others tell when to stop.</summary>
internal sealed class BoostingRun
{
    private const int Depth = 4;
    private const float Rate = 0.1f;

    // A tree sees only this share of the lives, as the rows of one life are too alike to count as separate evidence.
    private const double LifeShare = 0.6;

    private readonly BoostingTask _task;
    private readonly bool[] _isHeldOut;
    private readonly Random _random;
    private readonly TreeGrower _grower;
    private readonly float[] _expected;
    private readonly Pull[] _pulls;
    private readonly byte[] _nodes;

    public BoostingRun(BoostingTask task, bool[] isHeldOut, int seed)
    {
        (_task, _isHeldOut, _random) = (task, isHeldOut, new Random(seed));
        _grower = new TreeGrower(task.Rows, Depth, Rate, task.Unit, 0.5f * task.Unit);
        (Scores, _expected, _pulls, _nodes) =
            (new float[isHeldOut.Length], new float[isHeldOut.Length], new Pull[isHeldOut.Length], new byte[isHeldOut.Length]);
        Array.Fill(Scores, task.Start);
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
                loss += (_task.Loss == Loss.Poisson ? _expected[row] : _expected[row] * Scores[row] / 2) - (_task.Targets[row] * Scores[row]);
        }

        return loss;
    }

    private void Expect()
    {
        if (_task.Loss == Loss.Poisson)
            TensorPrimitives.Exp(Scores, _expected);
        TensorPrimitives.Multiply(_task.Loss == Loss.Poisson ? _expected : Scores, _task.Sizes, _expected);
    }

    /// <summary>
    /// Draws rows in proportion to their curvature, and weights them to make up for it. Taking the Poisson curvature as the mean of failures and
    /// expected bounds a leaf's step, where Newton's own would overshoot for a rare failure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Pull> Sample()
    {
        var (targets, sizes, lives, isPoisson, share) = (_task.Targets, _task.Sizes, _task.Lives, _task.Loss == Loss.Poisson, LifeShare);
        var step = (float)(share * _task.TotalCurvature / _task.RowsPerTree);
        var (count, credit, isUsed) = (0, 0f, false);
        for (var row = 0; row < targets.Length; row++)
        {
            if (row == 0 || lives[row] != lives[row - 1])
                (isUsed, credit) = (!_isHeldOut[row] && _random.NextDouble() < share, step * _random.NextSingle());
            if (!isUsed)
                continue;
            var curvature = isPoisson ? (targets[row] + _expected[row]) / 2 : sizes[row];
            if ((credit += Math.Min(curvature, step)) < step)
                continue;
            credit -= step;
            _pulls[count++] = new Pull(row, new Vector2(targets[row] - _expected[row], curvature) * Math.Max(1, step / curvature));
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
