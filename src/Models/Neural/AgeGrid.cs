namespace Survival.Models.Neural;

/// <summary>The ages at which every life is read, so that assets which report often do not outvote the rest.</summary>
internal sealed record AgeGrid(double Youngest, double Oldest, int Points)
{
    /// <summary>Evenly spaced, both ends included.</summary>
    public double[] Fixed() => Points == 1 ? [(Youngest + Oldest) / 2] : [.. Enumerable.Range(0, Points).Select(k => At(k / (Points - 1.0)))];

    /// <summary>One age drawn from each of <see cref="Points"/> equal stretches.</summary>
    public double[] Draw(Random random) => [.. Enumerable.Range(0, Points).Select(k => At((k + random.NextDouble()) / Points))];

    private double At(double share) => Youngest + ((Oldest - Youngest) * share);
}
