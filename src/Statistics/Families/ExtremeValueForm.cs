using MathNet.Numerics;

namespace Survival.Statistics.Families;

/// <summary>S(z) = exp(−eᶻ): the Weibull family, and with σ = 1 the exponential.</summary>
internal readonly struct ExtremeValueForm : IStandardForm
{
    public (double Power, double Factor) LeftTail => (1, 1);

    public (double Log, double Slope, double Curvature) Density(double z)
    {
        var hazard = Math.Exp(z);
        return (z - hazard, 1 - hazard, -hazard);
    }

    public (double LogSurvival, double Hazard) Tail(double z)
    {
        var hazard = Math.Exp(z);
        return (-hazard, hazard);
    }

    public double AtCumulativeHazard(double cumulativeHazard) => Math.Log(cumulativeHazard);

    public double LogMean(double sigma) => SpecialFunctions.GammaLn(1 + sigma);
}
