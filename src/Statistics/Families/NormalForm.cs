using MathNet.Numerics;
using Survival.Statistics.Numerics;

namespace Survival.Statistics.Families;

/// <summary>The standard normal distribution: the log-normal family.</summary>
internal readonly struct NormalForm : IStandardForm
{
    /// <summary>Past this, erfc nears underflow and the continued fraction of Mills' ratio needs few terms.</summary>
    private const double FarTail = 20;

    public (double Power, double Factor) LeftTail => (double.PositiveInfinity, 0);

    public (double Log, double Slope, double Curvature) Density(double z) => ((-z * z / 2) - Constants.LogSqrt2Pi, -z, -1);

    public (double LogSurvival, double Hazard) Tail(double z)
    {
        var logDensity = Density(z).Log;
        if (z > FarTail)
        {
            var hazard = z;
            for (var term = 12; term > 0; term--)
                hazard = z + (term / hazard);
            return (logDensity - Math.Log(hazard), hazard);
        }

        var smaller = SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2) / 2;
        return z > 0 ? (Math.Log(smaller), Math.Exp(logDensity) / smaller) : (Precise.Log1P(-smaller), Math.Exp(logDensity) / (1 - smaller));
    }

    public double AtCumulativeHazard(double cumulativeHazard) => TailInverse.Solve(this, cumulativeHazard);

    public double LogMean(double sigma) => sigma * sigma / 2;
}
