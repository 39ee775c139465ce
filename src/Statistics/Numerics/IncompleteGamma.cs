using MathNet.Numerics;

namespace Survival.Statistics.Numerics;

/// <summary>
/// The tails of the gamma distribution of shape k, each as a multiple of uᵏe⁻ᵘ/Γ(k). Kept apart from that factor they never underflow,
/// which those of MathNet do where a hazard still has a plain value.
/// </summary>
internal static class IncompleteGamma
{
    private const int MostTerms = 100_000;
    private const double Tolerance = 1e-15;

    public static bool IsInLowerTail(double k, double u) => u < k + 1;

    /// <summary>The lower tail, by its power series.</summary>
    public static double LowerRatio(double k, double u)
    {
        var term = 1 / k;
        var sum = term;
        for (var i = 1; i < MostTerms && term > sum * Tolerance; i++)
        {
            term *= u / (k + i);
            sum += term;
        }

        return sum;
    }

    /// <summary>The upper tail, by Legendre's continued fraction in Lentz's form.</summary>
    public static double UpperRatio(double k, double u)
    {
        var b = u + 1 - k;
        var c = double.MaxValue;
        var d = 1 / b;
        var ratio = d;
        for (var i = 1; i < MostTerms; i++)
        {
            var a = -i * (i - k);
            b += 2;
            d = 1 / (b + (a * d));
            c = b + (a / c);
            ratio *= c * d;
            if (!(Math.Abs((c * d) - 1) > Tolerance))
                break;
        }

        return ratio;
    }

    public static double LogUpper(double k, double u)
    {
        if (double.IsPositiveInfinity(u))
            return double.NegativeInfinity;

        var logFactor = (k * Math.Log(u)) - u - SpecialFunctions.GammaLn(k);
        return IsInLowerTail(k, u) ? Precise.Log1P(-Math.Exp(logFactor) * LowerRatio(k, u)) : logFactor + Math.Log(UpperRatio(k, u));
    }
}
