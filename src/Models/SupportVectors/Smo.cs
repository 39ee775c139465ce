using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Survival.Models.SupportVectors;

/// <summary>
/// Sequential minimal optimisation. Classification and regression are one problem in signed coefficients β:
/// minimise ½βᵀKβ − yᵀβ + ε‖β‖₁, with Σβ = 0 and each β within its bounds.
/// Each step moves weight from the point that most wants less to the point that most wants more, the pair being chosen to second order.
/// </summary>
internal sealed class Smo
{
    public const double DefaultTolerance = 1e-3;

    // Identical points leave a pair with no curvature.
    private const float LeastCurvature = 1e-6f;

    // Far more than convergence takes. It bounds the work where rounding keeps the tolerance out of reach.
    private const int StepsPerPoint = 200;

    private readonly KernelCache _kernel;
    private readonly double[] _beta, _lower, _upper;
    private readonly float _epsilon;

    // The objective falls by residual + raise for each unit that β rises, and rises by residual + drop for each unit that β falls.
    // An infinity marks a bound, and the padding.
    private readonly float[] _residual, _raise, _drop;

    private Smo(KernelCache kernel, ReadOnlySpan<float> targets, double[] lower, double[] upper, double epsilon)
    {
        var padded = kernel.Basis.PaddedCount;
        (_kernel, _lower, _upper, _epsilon, _beta) = (kernel, lower, upper, (float)epsilon, new double[targets.Length]);
        (_residual, _raise, _drop) = (new float[padded], new float[padded], new float[padded]);
        targets.CopyTo(_residual);
        Array.Fill(_raise, float.NegativeInfinity);
        Array.Fill(_drop, float.PositiveInfinity);
        for (var i = 0; i < _beta.Length; i++)
            Set(i, 0);
    }

    /// <param name="labels">+1 or −1 for each point.</param>
    /// <param name="costs">C for each point. A point with cost 0 is left out.</param>
    public static KernelMachine Classify(KernelCache kernel, float[] labels, double[] costs, double tolerance = DefaultTolerance)
    {
        var lower = costs.Select((cost, i) => labels[i] > 0 ? 0 : -cost).ToArray();
        var upper = costs.Select((cost, i) => labels[i] > 0 ? cost : 0).ToArray();
        return new Smo(kernel, labels, lower, upper, 0).Solve(tolerance);
    }

    /// <param name="costs">C for each point. A point with cost 0 is left out.</param>
    /// <param name="epsilon">Errors smaller than this cost nothing.</param>
    public static KernelMachine Regress(KernelCache kernel, float[] targets, double[] costs, double epsilon, double tolerance = DefaultTolerance) =>
        new Smo(kernel, targets, [.. costs.Select(cost => -cost)], costs, epsilon).Solve(tolerance);

    private KernelMachine Solve(double tolerance)
    {
        var (i, most) = Move(_residual, _residual, 0);
        for (long steps = 0; i >= 0 && steps < (long)StepsPerPoint * _beta.Length; steps++)
        {
            var rowI = _kernel.Row(i);
            var (j, least) = Partner(rowI, most);
            if (j < 0 || most - least < tolerance)
                break;

            // ‖β‖₁ has a kink at 0, so a step stops there as it does at a bound.
            var (ceiling, floor) = (_beta[i] < 0 ? 0 : _upper[i], _beta[j] > 0 ? 0 : _lower[j]);
            var (roomI, roomJ) = (ceiling - _beta[i], _beta[j] - floor);
            var free = (most - (_residual[j] + _drop[j])) / (double)Math.Max(2 - (2 * rowI[j]), LeastCurvature);
            var step = Math.Min(free, Math.Min(roomI, roomJ));
            Set(i, step >= roomI ? ceiling : _beta[i] + step);
            Set(j, step >= roomJ ? floor : _beta[j] - step);
            (i, most) = Move(rowI, _kernel.Row(j), (float)step);
        }

        return KernelMachine.Of(_kernel.Basis, _beta, Bias());
    }

    private void Set(int index, double beta)
    {
        _beta[index] = beta;
        _raise[index] = beta >= _upper[index] ? float.NegativeInfinity : beta < 0 ? _epsilon : -_epsilon;
        _drop[index] = beta <= _lower[index] ? float.PositiveInfinity : beta > 0 ? -_epsilon : _epsilon;
    }

    /// <summary>Applies a step to the residuals, and in the same pass finds the point that most wants more weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Index, float Gain) Move(float[] rowI, float[] rowJ, float step)
    {
        var residual = Vectors(_residual);
        ReadOnlySpan<Vector<float>> raise = Vectors(_raise), gained = Vectors(rowI), lost = Vectors(rowJ);
        var (best, bestAt, size) = (new Vector<float>(float.NegativeInfinity), new Vector<int>(-1), new Vector<float>(step));
        for (var v = 0; v < residual.Length; v++)
        {
            var gain = (residual[v] = Vector.MultiplyAddEstimate(lost[v] - gained[v], size, residual[v])) + raise[v];
            bestAt = Vector.ConditionalSelect(Vector.GreaterThan(gain, best), new Vector<int>(v), bestAt);
            best = Vector.MaxNative(best, gain);
        }

        return FirstLargest(best, bestAt);
    }

    /// <summary>The point whose pairing with i lowers the objective most, and the least gain of any point that can give weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Index, float LeastGain) Partner(float[] rowI, float most)
    {
        ReadOnlySpan<Vector<float>> residual = Vectors(_residual), drop = Vectors(_drop), similarity = Vectors(rowI);
        var (best, bestAt, least) = (Vector<float>.Zero, new Vector<int>(-1), new Vector<float>(float.PositiveInfinity));
        var (top, flattest) = (new Vector<float>(most), new Vector<float>(LeastCurvature));
        for (var v = 0; v < residual.Length; v++)
        {
            var gain = residual[v] + drop[v];
            var slope = Vector.MaxNative(top - gain, Vector<float>.Zero);
            var fall = slope * slope / Vector.MaxNative(Vector<float>.One - similarity[v], flattest);
            bestAt = Vector.ConditionalSelect(Vector.GreaterThan(fall, best), new Vector<int>(v), bestAt);
            best = Vector.MaxNative(best, fall);
            least = Vector.MinNative(least, gain);
        }

        var leastGain = least[0];
        for (var lane = 1; lane < Vector<float>.Count; lane++)
            leastGain = Math.Min(leastGain, least[lane]);
        return (FirstLargest(best, bestAt).Index, leastGain);
    }

    /// <summary>Points off their bounds each tell the bias. With none, the rest only bracket it.</summary>
    private double Bias()
    {
        var (sum, free, low, high) = (0.0, 0, double.NegativeInfinity, double.PositiveInfinity);
        for (var i = 0; i < _beta.Length; i++)
        {
            low = Math.Max(low, _residual[i] + _raise[i]);
            high = Math.Min(high, _residual[i] + _drop[i]);
            if (_beta[i] != 0 && _beta[i] > _lower[i] && _beta[i] < _upper[i])
                (sum, free) = (sum + _residual[i] + _raise[i], free + 1);
        }

        return free > 0 ? sum / free : new[] { low, high }.Where(double.IsFinite).DefaultIfEmpty(0).Average();
    }

    // Ties go to the lowest index, so the width of the machine's vectors does not choose.
    private static (int Index, float Value) FirstLargest(Vector<float> values, Vector<int> vectors)
    {
        var (index, value) = (-1, float.NegativeInfinity);
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            var at = (vectors[lane] * Vector<float>.Count) + lane;
            if (vectors[lane] >= 0 && (values[lane] > value || (values[lane] == value && at < index)))
                (index, value) = (at, values[lane]);
        }

        return (index, value);
    }

    private static Span<Vector<float>> Vectors(float[] values) => MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan());
}
