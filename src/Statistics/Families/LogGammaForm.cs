using MathNet.Numerics;
using Survival.Statistics.Numerics;

namespace Survival.Statistics.Families;

/// <summary>
/// Prentice's generalized gamma: with k = 1/Q², u = k·exp(Qz) is gamma of shape k. Q = 1 is Weibull and Q = 0 log-normal, and the formulas
/// are arranged to pass smoothly through 0.
/// </summary>
internal readonly struct LogGammaForm : IStandardForm
{
    private const double NearlyNormal = 0.05;
    private readonly double _q;
    private readonly double _logPeak;

    public LogGammaForm(double q) => (_q, _logPeak) = (q, -Constants.LogSqrt2Pi - StirlingError(q * q));

    public (double Power, double Factor) LeftTail => _q > 0 ? (1 / _q, Math.Exp(_logPeak + (1 / (_q * _q)))) : (double.PositiveInfinity, 0);

    public (double Log, double Slope, double Curvature) Density(double z)
    {
        var x = _q * z;
        var remainder = Precise.ExpRemainder(x);
        return (_logPeak - (z * z * remainder), -z * (1 + (x * remainder)), -(1 + x + (x * x * remainder)));
    }

    public (double LogSurvival, double Hazard) Tail(double z)
    {
        var logDensity = Density(z).Log;
        if (Math.Abs(_q) < NearlyNormal && Math.Abs(_q * z) < 1)
            return NearNormalTail(z, logDensity);

        var k = 1 / (_q * _q);
        var u = k * Math.Exp(_q * z);
        if (double.IsPositiveInfinity(u))
            return _q > 0 ? (double.NegativeInfinity, double.PositiveInfinity) : (0, 0);

        // The gamma's nearer tail is f·ratio/|Q|. It is survival itself or its complement, by the sign of Q.
        var lower = IncompleteGamma.IsInLowerTail(k, u);
        var ratio = (lower ? IncompleteGamma.LowerRatio(k, u) : IncompleteGamma.UpperRatio(k, u)) / Math.Abs(_q);
        if (lower == (_q < 0))
            return (logDensity + Math.Log(ratio), 1 / ratio);

        var density = Math.Exp(logDensity);
        return (Precise.Log1P(-density * ratio), density / (1 - (density * ratio)));
    }

    public double AtCumulativeHazard(double cumulativeHazard) => TailInverse.Solve(this, cumulativeHazard);

    /// <summary>log(Γ(k + σ/Q) / (Γ(k)·k^(σ/Q))), by Stirling's formula with its exact error.</summary>
    public double LogMean(double sigma)
    {
        var x = sigma * _q;
        if (x <= -1)
            return double.PositiveInfinity;

        var log = Precise.Log1P(x);
        var leading = Math.Abs(x) < 1e-4 ? 0.5 - (x / 6) + (x * x / 12) : (((1 + x) * log) - x) / (x * x);
        return (sigma * sigma * leading) - (log / 2) + StirlingError(_q * _q / (1 + x)) - StirlingError(_q * _q);
    }

    /// <summary>log Γ(k) less Stirling's formula for it, from 1/k.</summary>
    private static double StirlingError(double inverse)
    {
        var square = inverse * inverse;
        if (inverse < 0.05)
            return inverse * ((1 / 12.0) - (square * ((1 / 360.0) - (square * ((1 / 1260.0) - (square / 1680))))));

        var k = 1 / inverse;
        return SpecialFunctions.GammaLn(k) - (((k - 0.5) * Math.Log(k)) - k + Constants.LogSqrt2Pi);
    }

    /// <summary>Temme's uniform expansion, S = Φ(−w) + Q·φ(w)(c₀ + c₁Q² + c₂Q⁴) with w = η/Q. The series would need about 8/|Q| terms here.</summary>
    private (double LogSurvival, double Hazard) NearNormalTail(double z, double logDensity)
    {
        var w = z * Math.Sqrt(2 * Precise.ExpRemainder(_q * z));
        var eta = _q * w;
        var m = Precise.ExpM1(_q * z);
        var (c0, c1) = Math.Abs(eta) < 0.01
            ? ((-1 / 3.0) + (eta * ((1 / 12.0) + (eta * ((-2 / 135.0) + (eta / 864))))), (-1 / 540.0) + (eta * ((-1 / 288.0) + (eta / 378))))
            : ((1 / m) - (1 / eta), (1 / (eta * eta * eta)) - (1 / (m * m * m)) - (1 / (m * m)) - (1 / (12 * m)));
        var c2 = (25 / 6048.0) - (139 * eta / 51840);

        var (normalLogSurvival, normalHazard) = default(NormalForm).Tail(w);
        var logSurvival = normalLogSurvival + Precise.Log1P(_q * normalHazard * (c0 + (_q * _q * (c1 + (_q * _q * c2)))));
        return (logSurvival, Math.Exp(logDensity - logSurvival));
    }
}
