namespace Survival.Models.SupportVectors;

/// <summary>The parameters of Ahn et al. that shape the classifier.</summary>
/// <param name="Within">M: it tells whether failure comes within this many clock units.</param>
/// <param name="Smoothing">The periods over which a counter's rate is smoothed.</param>
/// <param name="HighRate">0 counts heavy duty from the fleet file's rate or the 90th percentile; 1 from the 75th.</param>
/// <param name="Features">How many of the strongest features it reads.</param>
internal sealed record ClassifierSettings(double Within, int Smoothing, int HighRate, int Features);

/// <summary>The regression's target: (age / final age)^α for a life that failed, and β · (age / longest age)^α for any other.</summary>
internal sealed record DesignedHazard(double Alpha, double Beta)
{
    public double At(double age, double endAge, bool failed, double longestAge) =>
        failed ? Math.Pow(age / endAge, Alpha) : Beta * Math.Pow(Math.Min(1, age / longestAge), Alpha);
}
