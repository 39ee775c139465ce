using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>A test whose statistic follows a chi-square distribution when there is nothing to find.</summary>
/// <param name="ChiSquare">The statistic.</param>
/// <param name="DegreesOfFreedom">0 when the data allow no comparison.</param>
public readonly record struct ChiSquareTest(double ChiSquare, int DegreesOfFreedom)
{
    internal static ChiSquareTest Undefined => new(double.NaN, 0);

    /// <summary>The chance of a statistic at least this large; NaN without a degree of freedom.</summary>
    public double P => DegreesOfFreedom < 1 || double.IsNaN(ChiSquare) ? double.NaN
        : ChiSquare <= 0 ? 1
        : Math.Exp(IncompleteGamma.LogUpper(DegreesOfFreedom / 2.0, ChiSquare / 2));
}
