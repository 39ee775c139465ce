using Survival.Core;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <param name="Lower">The hazard ratio's lower limit.</param>
internal sealed record CoxTerm(
    double Estimate, double StdErr, double Z, double P, double HazardRatio, double Lower, double Upper, TestSummary ProportionalHazards)
{
    public static CoxTerm Of(CoxCoefficient term) => new(
        term.Value, term.StdErr, term.Z, term.P, term.HazardRatio.Value, term.HazardRatio.Lower, term.HazardRatio.Upper,
        TestSummary.Of(term.ProportionalHazards));
}

/// <summary>A Cox regression as the JSON spells it.</summary>
internal sealed class CoxSummary
{
    private readonly CoxFit _fit;

    private CoxSummary(CoxFit fit, int incomplete) => (_fit, Incomplete) = (fit, incomplete);

    public FitStatus Status => _fit.Status;

    public string? Reason => _fit.Reason;

    public int N => _fit.Count;

    public int Events => _fit.Events;

    /// <summary>The rows left out for lack of a covariate's value.</summary>
    public int Incomplete { get; }

    public IReadOnlyList<string> Dropped => _fit.Dropped;

    public IReadOnlyDictionary<string, CoxTerm> Coefficients =>
        new OrderedDictionary<string, CoxTerm>(
            _fit.Coefficients.DistinctBy(term => term.Name).Select(term => KeyValuePair.Create(term.Name, CoxTerm.Of(term))));

    public double LogLikelihood => _fit.LogLikelihood;

    public double NullLogLikelihood => _fit.NullLogLikelihood;

    public double Concordance => _fit.Concordance.Value;

    public double ConcordanceStdErr => _fit.Concordance.StdErr;

    public int Df => _fit.Score.DegreesOfFreedom;

    public double LikelihoodRatio => _fit.LikelihoodRatio.ChiSquare;

    public double LikelihoodRatioP => _fit.LikelihoodRatio.P;

    public double Wald => _fit.Wald.ChiSquare;

    public double WaldP => _fit.Wald.P;

    public double Score => _fit.Score.ChiSquare;

    public double ScoreP => _fit.Score.P;

    public TestSummary ProportionalHazards => TestSummary.Of(_fit.ProportionalHazards);

    public IReadOnlyList<string> Warnings => [.. Concerns()];

    /// <summary>Fits on the rows that have every covariate.</summary>
    public static CoxSummary Of(IReadOnlyList<Lifetime> lives, IReadOnlyList<CovariateColumn> columns)
    {
        int[] complete = [.. Enumerable.Range(0, lives.Count).Where(row => columns.All(column => column.Has(row)))];
        var fit = CoxFit.Fit(Array.ConvertAll(complete, row => lives[row]), columns.Select(column => column.For(complete)));
        return new CoxSummary(fit, lives.Count - complete.Length);
    }

    public override string ToString() => $"Cox regression on {Words.Count(N, "row")} with {Words.Count(Events, "failure")}";

    public IEnumerable<string> Tests() =>
    [
        $"Concordance {Words.Number(Concordance)} (standard error {Words.Number(ConcordanceStdErr)}); 0.5 is chance.",
        $"Likelihood ratio {LikelihoodRatio:0.00} (p = {Words.Number(LikelihoodRatioP)}), Wald {Wald:0.00} (p = {Words.Number(WaldP)}), "
            + $"score {Score:0.00} (p = {Words.Number(ScoreP)}), on {Df} df.",
        $"Proportional hazards: {ProportionalHazards}.",
    ];

    private IEnumerable<string> Concerns()
    {
        if (!_fit.Converged)
            yield return $"The Cox regression is {Words.Of(Status)}. {Reason}";
        if (Dropped.Count > 0)
            yield return $"Dropped from the Cox regression, as constant or as following from other covariates: {string.Join(", ", Dropped)}.";
        if (Incomplete > 0)
            yield return $"Left out of the Cox regression for lack of a covariate's value: {Words.Count(Incomplete, "row")}.";
        if (ProportionalHazards.P < 0.05)
        {
            yield return $"The hazards do not look proportional (p = {Words.Number(ProportionalHazards.P)}), "
                + "so read each hazard ratio as an average over age.";
        }
    }
}
