namespace Survival.Statistics.Fitting;

/// <summary>Finds each family's maximum for one sample. The generalized gamma starts from the two families that it contains.</summary>
internal sealed class FamilySearch(LogSample sample)
{
    /// <summary>Beyond this the generalized gamma is as good as its limit, a power law with a sharp end.</summary>
    public const double LargestQ = 10;

    private const double LargestLogSigma = 18;
    private const double LongestStep = 2;
    private readonly Dictionary<Family, Summit> _found = [];

    public LogSample Sample => sample;

    public Summit Find(Family family)
    {
        if (_found.TryGetValue(family, out var known))
            return known;

        return _found[family] = family switch
        {
            Family.Exponential => Climb(family, [0]),
            Family.GeneralizedGamma => FindGeneralizedGamma(),
            _ => FindWithSpread(family),
        };
    }

    /// <summary>
    /// Starts at the exponential's fit. Late entry can mislead that search, so a failed one is tried again from among the failures.
    /// </summary>
    private Summit FindWithSpread(Family family)
    {
        var first = Climb(family, [0, 0]);
        if (first.IsMaximum)
            return first;

        double[] logAges = [.. sample.Failures, .. sample.By];
        var mean = logAges.Average();
        var spread = Math.Sqrt(logAges.Average(logAge => (logAge - mean) * (logAge - mean)));
        return Higher(first, Climb(family, [mean, Math.Log(Math.Max(spread, 0.05))]));
    }

    private Summit FindGeneralizedGamma()
    {
        var starts = new[] { (Nested: Find(Family.Weibull), Q: 1.0), (Nested: Find(Family.LogNormal), Q: 0.0) }
            .OrderByDescending(start => start.Nested.Surface.Value)
            .Select(start => start.Nested.IsMaximum ? [.. start.Nested.Point, start.Q] : new[] { 0, 0, start.Q })
            .ToList();
        var first = Climb(Family.GeneralizedGamma, starts[0]);
        return first.IsMaximum || Math.Abs(first.Point[2]) > LargestQ ? first : Higher(first, Climb(Family.GeneralizedGamma, starts[1]));
    }

    private static Summit Higher(Summit first, Summit second) => first.Surface.Value > second.Surface.Value + 1e-6 ? first : second;

    private Summit Climb(Family family, double[] start) => NewtonAscent.Climb(
        point => Likelihood.At(sample, family, point),
        start,
        Likelihood.At(sample, family, start),
        LongestStep,
        point => Math.Abs(point.ElementAtOrDefault(1)) > LargestLogSigma || Math.Abs(point.ElementAtOrDefault(2)) > LargestQ);
}
