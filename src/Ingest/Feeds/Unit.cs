namespace Survival.Ingest.Feeds;

/// <summary>Converts a vendor's unit to ours. Dividing, where a factor of 0.001 would do, keeps 34,567,891 m exactly 34,567.891 km.</summary>
internal readonly record struct Unit(double Times, double Per = 1)
{
    public static readonly Unit Same = new(1);
    public static readonly Unit Thousandths = new(1, 1000);
    public static readonly Unit Seconds = new(1, 3600);
    public static readonly Unit Milliseconds = new(1, 3_600_000);
    public static readonly Unit Knots = new(1852, 1000);
    public static readonly Unit Miles = new(1_609_344, 1_000_000);

    public double Convert(double value) => value * Times / Per;
}
