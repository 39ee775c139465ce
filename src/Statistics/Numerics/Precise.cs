namespace Survival.Statistics.Numerics;

/// <summary>Functions that keep their digits near 0. The framework's <c>LogP1</c> and <c>ExpM1</c> do not.</summary>
internal static class Precise
{
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    public static double ExpM1(double x) => Math.Abs(x) < 0.1 ? x + (x * x * ExpRemainder(x)) : Math.Exp(x) - 1;

    /// <summary>(eˣ − 1 − x) / x².</summary>
    public static double ExpRemainder(double x)
    {
        if (Math.Abs(x) >= 0.1)
            return (Math.Exp(x) - 1 - x) / (x * x);

        var tail = (1 / 720.0) + (x * ((1 / 5040.0) + (x * ((1 / 40320.0) + (x * ((1 / 362880.0) + (x / 3628800)))))));
        return 0.5 + (x * ((1 / 6.0) + (x * ((1 / 24.0) + (x * ((1 / 120.0) + (x * tail)))))));
    }
}

/// <summary>A sum that carries its rounding error, so that a huge term can be added and taken out again without harm to the rest.</summary>
internal struct CompensatedSum
{
    private double _sum;
    private double _error;

    public readonly double Value => _sum + _error;

    public void Add(double term)
    {
        var sum = _sum + term;
        var taken = sum - _sum;
        _error += (_sum - (sum - taken)) + (term - taken);
        _sum = sum;
    }

    public readonly double Since(in CompensatedSum earlier) => (_sum - earlier._sum) + (_error - earlier._error);
}
