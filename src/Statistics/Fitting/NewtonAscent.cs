using Survival.Statistics.Numerics;

namespace Survival.Statistics.Fitting;

/// <summary>A log-likelihood at one point, with its gradient and its negated Hessian.</summary>
internal sealed record Surface(double Value, double[] Score, double[,] Information)
{
    public bool IsFinite => double.IsFinite(Value) && Score.All(double.IsFinite) && Information.Cast<double>().All(double.IsFinite);
}

/// <summary>Where a search ended.</summary>
/// <param name="Heading">The last step that was proposed, which shows what is running away.</param>
internal sealed record Summit(double[] Point, Surface Surface, bool IsMaximum, double[] Heading);

/// <summary>Newton's method with step halving, for parameters scaled to be of order 1.</summary>
internal static class NewtonAscent
{
    private const int MostSteps = 100;
    private const int MostHalvings = 20;

    /// <summary>At a maximum the steps vanish. On a ridge that rises for ever the gains vanish while the steps stay long.</summary>
    private const double NoGain = 1e-9;
    private const double ShortStep = 1e-3;

    /// <param name="surface">The surface at the start.</param>
    /// <param name="longestStep">The most that a parameter may move at once.</param>
    /// <param name="hasRunAway">Ends a search that has left the range in which a maximum is believed.</param>
    public static Summit Climb(
        Func<double[], Surface> surfaceAt, double[] point, Surface surface, double longestStep, Func<double[], bool> hasRunAway)
    {
        var step = new double[point.Length];
        for (var steps = 0; steps < MostSteps && surface.IsFinite && !hasRunAway(point); steps++)
        {
            var factors = new Cholesky(surface.Information);
            step = (factors.IsDefinite ? factors : Damped(surface.Information)).Solve(surface.Score);
            var length = step.Max(Math.Abs);
            var gain = step.Zip(surface.Score, (a, b) => a * b).Sum();

            // The rounding error of a long sum can hide the last small gains.
            var noise = 1e-13 * Math.Abs(surface.Value);
            if (gain < NoGain + noise)
            {
                var isMaximum = factors.IsDefinite && length < ShortStep;
                if (!isMaximum || gain < NoGain * NoGain)
                    return new Summit(point, surface, isMaximum, step);

                var last = Moved(point, step, 1);
                return surfaceAt(last) is { IsFinite: true } top ? new Summit(last, top, true, step) : new Summit(point, surface, true, step);
            }

            var share = Math.Min(1, longestStep / length);
            for (var halvings = 0; ; halvings++, share /= 2)
            {
                if (halvings == MostHalvings)
                    return new Summit(point, surface, factors.IsDefinite && length < ShortStep && gain < 1e-5, step);

                var next = Moved(point, step, share);
                if (surfaceAt(next) is { IsFinite: true } there && there.Value >= surface.Value - noise)
                {
                    (point, surface) = (next, there);
                    break;
                }
            }
        }

        return new Summit(point, surface, false, step);
    }

    private static double[] Moved(double[] point, double[] step, double share) => [.. point.Zip(step, (from, by) => from + (share * by))];

    /// <summary>Marquardt's remedy where the surface is not concave: raise the diagonal until it is.</summary>
    private static Cholesky Damped(double[,] information)
    {
        for (var damping = 1e-4; ; damping *= 4)
        {
            var damped = (double[,])information.Clone();
            for (var i = 0; i < damped.GetLength(0); i++)
                damped[i, i] += damping * (Math.Abs(information[i, i]) + 1e-8);
            if (new Cholesky(damped) is var factors && (factors.IsDefinite || damping > 1e30))
                return factors;
        }
    }
}
