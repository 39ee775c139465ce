using Survival.Statistics.Numerics;

namespace Survival.Statistics.Families;

/// <summary>S(z) = 1/(1 + eᶻ): the log-logistic family.</summary>
internal readonly struct LogisticForm : IStandardForm
{
    public (double Power, double Factor) LeftTail => (1, 1);

    public (double Log, double Slope, double Curvature) Density(double z)
    {
        var (logSurvival, failed) = Tail(z);
        return (z + (2 * logSurvival), 1 - (2 * failed), -2 * failed * (1 - failed));
    }

    public (double LogSurvival, double Hazard) Tail(double z)
    {
        var odds = Math.Exp(-Math.Abs(z));
        return (-Math.Max(z, 0) - Precise.Log1P(odds), (z > 0 ? 1 : odds) / (1 + odds));
    }

    public double AtCumulativeHazard(double cumulativeHazard) => cumulativeHazard + Math.Log(-Precise.ExpM1(-cumulativeHazard));

    public double LogMean(double sigma) => sigma < 1 ? Math.Log(Math.PI * sigma / double.SinPi(sigma)) : double.PositiveInfinity;
}
