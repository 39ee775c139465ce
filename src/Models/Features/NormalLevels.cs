namespace Survival.Models.Features;

/// <summary>
/// Each gauge's normal level and spread given the operating conditions. The conditions fall into regimes, and within a regime the level
/// is linear in them. That covers both a few set points and a smooth dependence.
/// </summary>
/// <param name="Conditions">The gauges marked as conditions.</param>
internal sealed record NormalLevels(Input[] Conditions, Regime[] Regimes)
{
    // Conditions further out than this many usual distances are taken as being there: a straight line is not to be trusted beyond.
    private const double Reach = 5;

    private readonly double[][] _centres = Array.ConvertAll(Regimes, regime => regime.Centre);

    /// <summary>A missing value leaves the condition as it was.</summary>
    public static void Update(ref double standardised, Input condition, float value) =>
        standardised = float.IsNaN(value) ? standardised : Math.Clamp((value - condition.Centre) / condition.Scale, -Reach, Reach);

    public Regime RegimeOf(ReadOnlySpan<double> conditions) => Regimes[PlaceOf(conditions)];

    public int PlaceOf(ReadOnlySpan<double> conditions) => Nearest(_centres, conditions);

    public static int Nearest(double[][] centres, ReadOnlySpan<double> conditions)
    {
        var (nearest, least) = (0, double.MaxValue);
        for (var i = 0; i < centres.Length; i++)
        {
            var distance = SquaredDistance(conditions, centres[i]);
            if (distance < least)
                (nearest, least) = (i, distance);
        }

        return nearest;
    }

    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return sum;
    }
}

/// <param name="Centre">The standardised conditions at its middle.</param>
/// <param name="Gauges">One for each gauge of the feature map; null for a gauge that is itself a condition.</param>
internal sealed record Regime(double[] Centre, NormalLevel?[] Gauges);

/// <param name="Level">At the regime's centre.</param>
/// <param name="Slopes">For each standardised condition.</param>
internal sealed record NormalLevel(double Level, double[] Slopes, double Scale)
{
    /// <summary>How much a reading in this regime counts in the gauge's averages; 1 on the whole.</summary>
    public double Weight { get; init; } = 1;

    public double Residual(double value, ReadOnlySpan<double> conditions, ReadOnlySpan<double> centre)
    {
        var residual = value - Level;
        for (var i = 0; i < Slopes.Length; i++)
            residual -= Slopes[i] * (conditions[i] - centre[i]);
        return residual;
    }
}
