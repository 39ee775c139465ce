namespace Survival.Statistics.Families;

/// <summary>Inverts a cumulative hazard that has no inverse in closed form.</summary>
internal static class TailInverse
{
    /// <summary>Newton's method on log H, falling back on bisection whenever a step leaves the bracket.</summary>
    public static double Solve<TForm>(TForm form, double cumulativeHazard)
        where TForm : IStandardForm
    {
        double low = double.NegativeInfinity, high = double.PositiveInfinity, z = 0;
        for (var i = 0; i < 500; i++)
        {
            var (logSurvival, hazard) = form.Tail(z);
            (low, high) = -logSurvival < cumulativeHazard ? (z, high) : (low, z);

            var reach = 1 + Math.Abs(z);
            var step = Math.Clamp(Math.Log(cumulativeHazard / -logSurvival) * -logSurvival / hazard, -reach, reach);
            if (Math.Abs(step) < 1e-13 * reach && hazard is > 0 and < double.PositiveInfinity)
                return z + step;
            if (high - low < 1e-14 * reach)
                break;

            z = z + step > low && z + step < high ? z + step
                : double.IsInfinity(high) ? z + reach
                : double.IsInfinity(low) ? z - reach
                : (low + high) / 2;
        }

        return z;
    }
}
