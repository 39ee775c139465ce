using System.Text.Json.Serialization;
using Survival.Core;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>An estimate as the JSON spells it.</summary>
internal sealed record Figure(double Estimate, double StdErr, double Lower, double Upper)
{
    public static Figure Of(Estimate estimate) => new(estimate.Value, estimate.StdErr, estimate.Lower, estimate.Upper);

    public string Limits() =>
        double.IsFinite(Lower) && !double.IsFinite(Upper) ? $"{Words.Number(Lower)} or more" : $"{Words.Number(Lower)} to {Words.Number(Upper)}";

    public string WithLimits() => double.IsFinite(Estimate) ? $"{Words.Number(Estimate)} ({Limits()})" : "-";
}

internal sealed record TestSummary(double ChiSquare, int Df, double P)
{
    public static TestSummary Of(ChiSquareTest test) => new(test.ChiSquare, test.DegreesOfFreedom, test.P);

    public override string ToString() =>
        Df == 0 ? "no comparison is possible" : $"chi-square {Words.Number(ChiSquare)} on {Df} df, p = {Words.Number(P)}";
}

internal sealed record RestrictedMeanSummary(double Horizon, double Estimate, double StdErr, double Lower, double Upper)
{
    public static RestrictedMeanSummary Of(double horizon, Estimate mean) => new(horizon, mean.Value, mean.StdErr, mean.Lower, mean.Upper);
}

/// <param name="Extrapolated">Whether the median lies past the longest age seen.</param>
internal sealed record FitSummary(
    FitStatus Status, string? Reason, double LogLikelihood, double Aic, IReadOnlyDictionary<string, Figure> Parameters,
    Figure B10, Figure Median, double Mean, bool Extrapolated)
{
    public static FitSummary Of(ParametricFit fit) => new(
        fit.Status,
        fit.Reason,
        fit.LogLikelihood,
        fit.Aic,
        new OrderedDictionary<string, Figure>(fit.Parameters.Select(parameter => KeyValuePair.Create(parameter.Key, Figure.Of(parameter.Value)))),
        Figure.Of(fit.Quantile(0.1)),
        Figure.Of(fit.Quantile(0.5)),
        fit.Distribution?.Mean ?? double.NaN,
        fit.Distribution?.Quantile(0.5) > fit.LongestAge);
}

/// <summary>Survival at an age by the best fit, beside Kaplan-Meier's, which ends with the data.</summary>
internal sealed record SurvivalAtAge(double Time, double Survival, double Lower, double Upper, bool Extrapolated, Figure KaplanMeier)
{
    public static SurvivalAtAge Of(double age, KaplanMeier curve, ParametricFit? best)
    {
        var survival = best?.Survival(age) ?? curve.Survival(age);
        return new SurvivalAtAge(
            age, survival.Value, survival.Lower, survival.Upper, age > (best?.LongestAge ?? curve.LongestAge), Figure.Of(curve.Survival(age)));
    }
}

/// <summary>Survival among the lives that outlast an age.</summary>
internal sealed record SurvivalFromAge(double Age, int N, int Events, Figure Median, IReadOnlyList<KaplanMeierStep> KaplanMeier)
{
    [JsonIgnore]
    public KaplanMeier Curve { get; init; } = null!;
}
