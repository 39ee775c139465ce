namespace Survival.Statistics.Families;

/// <summary>Every family is log T = μ + σW. A family supplies only the distribution of W; fitting and prediction are shared.</summary>
internal interface IStandardForm
{
    /// <summary>log f(z), with its first and second derivatives.</summary>
    (double Log, double Slope, double Curvature) Density(double z);

    /// <summary>log S(z) and f(z)/S(z), each to full relative precision in both tails.</summary>
    (double LogSurvival, double Hazard) Tail(double z);

    /// <summary>The z at which −log S reaches a positive value.</summary>
    double AtCumulativeHazard(double cumulativeHazard);

    /// <summary>log E[exp(σW)], which may be infinite.</summary>
    double LogMean(double sigma);

    /// <summary>(a, c) such that f(z) tends to c·exp(az) as z falls; a is infinite where f falls faster than that.</summary>
    (double Power, double Factor) LeftTail { get; }
}
