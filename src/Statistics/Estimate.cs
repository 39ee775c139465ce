namespace Survival.Statistics;

/// <summary>A quantity with its standard error and 95% limits. Whatever the data leave undefined is NaN.</summary>
/// <param name="Value">The estimate itself.</param>
/// <param name="StdErr">Its standard error.</param>
/// <param name="Lower">The lower 95% limit.</param>
/// <param name="Upper">The upper 95% limit.</param>
public readonly record struct Estimate(double Value, double StdErr, double Lower, double Upper)
{
    /// <summary>The normal distribution's 97.5th percentile.</summary>
    internal const double Z95 = 1.959963984540054;

    internal static Estimate Symmetric(double value, double stdErr) => new(value, stdErr, value - (Z95 * stdErr), value + (Z95 * stdErr));

    /// <summary>A positive quantity, from its logarithm and the standard error of that.</summary>
    internal static Estimate FromLog(double log, double logStdErr) =>
        new(Math.Exp(log), Math.Exp(log) * logStdErr, Math.Exp(log - (Z95 * logStdErr)), Math.Exp(log + (Z95 * logStdErr)));
}
