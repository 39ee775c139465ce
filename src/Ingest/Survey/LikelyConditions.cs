namespace Survival.Ingest.Survey;

/// <summary>Guesses which gauges say how an asset is being run, rather than how it is faring.</summary>
internal static class LikelyConditions
{
    private const string Named = "ambient outside outdoor altitude elevation payload load grade gradient slope setting setpoint throttle mode regime";
    private const int MostLevels = 20;
    private const int MostCompared = 60;

    /// <summary>Each likely condition, with the reason.</summary>
    public static Dictionary<string, string> Among(IReadOnlyList<SignalSurvey> gauges)
    {
        var varying = gauges.Where(gauge => !gauge.IsConstant).ToList();
        var named = varying.Where(gauge => gauge.NameHas(Named)).ToDictionary(gauge => gauge.Name, _ => "an operating condition, by its name");
        if (named.Count > 0 && named.Count < varying.Count)
            return named;

        // A regime switches to and fro among a few levels, and the other gauges follow it far more closely than they follow each other's wear.
        var samples = varying.Take(MostCompared).ToDictionary(gauge => gauge, Points);
        var best = samples.Where(sample => sample.Value.Values.Distinct().Count() <= MostLevels && 20 * sample.Key.Falls >= sample.Key.Steps.Count)
            .Select(regime => (regime.Key.Name,
                Shares: samples.Where(other => other.Key != regime.Key).Select(other => Explained(regime.Value, other.Value)).ToList()))
            .Where(regime => regime.Shares.Count(share => share >= 0.8) >= Math.Max(2, samples.Count / 3))
            .OrderByDescending(regime => regime.Shares.Sum());
        return best.Take(1)
            .ToDictionary(regime => regime.Name, _ => "an operating condition: it switches between a few levels, and other gauges follow");
    }

    private static Dictionary<(string Asset, long Time), double> Points(SignalSurvey gauge) => gauge.ByAsset.Take(20)
        .SelectMany(series => series.Value.InOrder().Select(point => ((series.Key, point.Time), point.Value))).ToDictionary();

    /// <summary>The share of a gauge's variance that lies between the regime's levels.</summary>
    private static double Explained(Dictionary<(string, long), double> regime, Dictionary<(string, long), double> gauge)
    {
        static double Squares(IEnumerable<double> values) => values.Average() is var mean ? values.Sum(value => (value - mean) * (value - mean)) : 0;
        var pairs = gauge.Where(point => regime.ContainsKey(point.Key)).Select(point => (Level: regime[point.Key], point.Value)).ToList();
        if (pairs.Count < 5 * MostLevels || Squares(pairs.Select(pair => pair.Value)) is not (> 0 and var total))
            return 0;
        return 1 - (pairs.GroupBy(pair => pair.Level, pair => pair.Value).Sum(Squares) / total);
    }
}
