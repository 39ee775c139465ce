namespace Survival.Core.Snapshots;

/// <summary>
/// A sum kept to about 106 bits, as High + Low. Rounded to a double it does not depend on the order of its terms, which matters because
/// a tree model can turn a difference in the last bit into a different hazard rate.
/// </summary>
internal readonly record struct ExactSum(double High, double Low)
{
    public ExactSum Plus(double high, double low = 0)
    {
        var sum = High + high;
        var part = sum - High;
        var error = (High - (sum - part)) + (high - part) + Low + low;
        var rounded = sum + error;
        return new ExactSum(rounded, error - (rounded - sum));
    }

    public ExactSum PlusProduct(double a, double b)
    {
        var product = a * b;
        return Plus(product, Math.FusedMultiplyAdd(a, b, -product));
    }
}
