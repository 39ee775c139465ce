using System.Globalization;

namespace Survival.Statistics.Tests;

internal static class Samples
{
    /// <summary>Fourteen rows with ties and late entry, small enough to type into R.</summary>
    public static readonly Lifetime[] StartStop = Parse("4 6 (2,6] (1,6]+ 7 (3,9] 9+ (5,11] (2,12] 12 (4,13]+ 15 (1,3] (6,8]+");
    public static readonly Lifetime[] FromBirth = [.. StartStop.Select(life => Lifetime.Of(life.Time, life.HasFailed))];
    public static readonly double[] X = [2.5, 1, 0, 1, 3, 0.5, 1, 2, 0, 1, 1.5, 0, 1, 2];
    public static readonly double[] Z = [1, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0];

    /// <summary>"5+" is censored at 5, "(2,5]" enters at 2, and "8*9" is nine of 8.</summary>
    public static Lifetime[] Parse(string text) => [.. text.Split(' ').Select(word => word.Split('*')).SelectMany(parts =>
    {
        double[] ages = [.. parts[0].Trim('(', ']', '+').Split(',').Select(age => double.Parse(age, CultureInfo.InvariantCulture))];
        var life = Lifetime.Of(ages[^1], !parts[0].EndsWith('+'), ages.Length > 1 ? ages[0] : 0);
        return Enumerable.Repeat(life, parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 1);
    })];

    public static double Exponential(this Random random) => -Math.Log(1 - random.NextDouble());

    public static double Normal(this Random random) => Math.Sqrt(2 * random.Exponential()) * double.CosPi(2 * random.NextDouble());

    public static double Draw(this Random random, LifeDistribution life) => life.AgeAtCumulativeHazard(random.Exponential());

    public static Lifetime Censor(double age, double at, double entry = 0) => Lifetime.Of(Math.Min(age, at), age <= at, entry);

    /// <summary>Small whole ages, so that every kind of tie occurs.</summary>
    public static Lifetime[] Tied(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        var entry = random.Next(3) == 0 ? random.Next(6) : 0;
        return Lifetime.Of(entry + random.Next(1, 9), random.Next(3) > 0, entry);
    })];

    public static bool IsAtRisk(this Lifetime life, double age) => life.Entry < age && age <= life.Time;

    public static void Close(double expected, double actual, double relative = 1e-6) =>
        Assert.True(Math.Abs(actual - expected) <= relative * Math.Abs(expected), $"Expected {expected:R}, but got {actual:R}.");
}
