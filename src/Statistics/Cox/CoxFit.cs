using System.Diagnostics.CodeAnalysis;
using Survival.Statistics.Cox;
using Survival.Statistics.Fitting;
using Survival.Statistics.Nonparametric;
using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>
/// Cox's proportional-hazards regression with Efron's ties, as by R's <c>coxph</c>. A covariate that changes during a life takes one start-stop row
/// for each stretch. A failure within an interval counts at the interval's middle.
/// </summary>
public sealed class CoxFit
{
    private readonly double[] _times = [];
    private readonly double[] _baseline = [];
    private readonly double[] _means = [];

    private CoxFit(RiskSets sets, (string Name, Func<int, double> ValueAt)[] terms)
    {
        (Count, Events) = (sets.Count, sets.TotalEvents);
        if (Events == 0)
        {
            (Status, Reason) = (FitStatus.NotEstimable, "No life has failed.");
            return;
        }

        var all = new CoxColumn[terms.Length];
        Blocks.Each(all.Length, Count, j => all[j] = CoxColumn.Of(terms[j].Name, terms[j].ValueAt, sets.Rows));
        var likelihood = new PartialLikelihood(sets, all);
        var atZero = likelihood.At(new double[all.Length]);
        var independent = new Cholesky(atZero.Information, floor: 1e-11 * Events);
        CoxColumn[] columns = [.. all.Where((_, j) => independent.Keeps(j))];
        Dropped = [.. all.Where((_, j) => !independent.Keeps(j)).Select(column => column.Name)];
        NullLogLikelihood = atZero.Value;
        if (columns.Length == 0)
        {
            (Status, Reason) = (FitStatus.NotEstimable, "No covariate varies among the lives at risk.");
            return;
        }

        Score = new ChiSquareTest(independent.InverseForm(atZero.Score), columns.Length);
        if (Dropped.Count > 0)
        {
            likelihood = new PartialLikelihood(sets, columns);
            atZero = likelihood.At(new double[columns.Length]);
        }

        var summit = NewtonAscent.Climb(likelihood.At, new double[columns.Length], atZero, longestStep: 20, _ => false);
        var information = new Cholesky(summit.Surface.Information);
        if (!summit.IsMaximum || !information.IsDefinite)
        {
            (Status, Reason) = (FitStatus.NotConverged, WhyNotConverged(columns, summit));
            return;
        }

        var beta = summit.Point;
        likelihood.MoveTo(beta);
        LogLikelihood = summit.Surface.Value;
        LikelihoodRatio = new ChiSquareTest(2 * (LogLikelihood - NullLogLikelihood), beta.Length);
        Wald = new ChiSquareTest(beta.Select((b, i) => b * beta.Select((c, j) => c * summit.Surface.Information[i, j]).Sum()).Sum(), beta.Length);
        Concordance = Statistics.Concordance.Of(sets, likelihood.Risks);

        var proportional = new ProportionalHazardsTest(sets, likelihood, information);
        ProportionalHazards = proportional.Overall;
        Coefficients = [.. columns.Select((column, j) =>
            new CoxCoefficient(column.Name, beta[j] / column.Scale, Math.Sqrt(information.InverseDiagonal(j)) / column.Scale, proportional.Of(j)))];
        _times = Array.ConvertAll(sets.Starts, position => sets.Exits[position]);
        _baseline = likelihood.Baseline();
        _means = Array.ConvertAll(columns, column => column.Mean);
    }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; }

    /// <summary>
    /// Whether there are <see cref="Coefficients"/>. Otherwise there is a <see cref="Reason"/>, and the figures that need a fit are NaN.
    /// </summary>
    [MemberNotNullWhen(false, nameof(Reason))]
    public bool Converged => Status == FitStatus.Converged;

    /// <summary>Why the fit did not converge, naming any covariate that is to blame.</summary>
    public string? Reason { get; }

    /// <summary>The rows that were used.</summary>
    public int Count { get; }

    /// <summary>The failures among them.</summary>
    public int Events { get; }

    /// <summary>One for each term that was kept, in the order given.</summary>
    public IReadOnlyList<CoxCoefficient> Coefficients { get; } = [];

    /// <summary>The terms left out because they are constant, or follow from the terms before them.</summary>
    public IReadOnlyList<string> Dropped { get; } = [];

    /// <summary>The log partial likelihood at the fit.</summary>
    public double LogLikelihood { get; } = double.NaN;

    /// <summary>The log partial likelihood with every coefficient at 0.</summary>
    public double NullLogLikelihood { get; } = double.NaN;

    /// <summary>The likelihood-ratio test that every coefficient is 0.</summary>
    public ChiSquareTest LikelihoodRatio { get; } = ChiSquareTest.Undefined;

    /// <summary>Wald's test of the same.</summary>
    public ChiSquareTest Wald { get; } = ChiSquareTest.Undefined;

    /// <summary>The score test of the same. It needs no fit, so it stands even when a covariate separates the failures from the rest.</summary>
    public ChiSquareTest Score { get; } = ChiSquareTest.Undefined;

    /// <summary>
    /// The test that every effect is the same at every age, on the Kaplan-Meier time scale. A small p-value speaks against the model.
    /// </summary>
    public ChiSquareTest ProportionalHazards { get; } = ChiSquareTest.Undefined;

    /// <summary>How well the fitted risks order the failures: 0.5 is chance and 1 is perfect.</summary>
    public Estimate Concordance { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>Fits the regression.</summary>
    /// <param name="lives">Lives or start-stop rows.</param>
    /// <param name="covariates">Each with one value for each row.</param>
    /// <exception cref="ArgumentException">A covariate has more or fewer values than there are rows.</exception>
    public static CoxFit Fit(IEnumerable<Lifetime> lives, params IEnumerable<Covariate> covariates)
    {
        var rows = Lifetime.Span(lives);
        Covariate[] given = [.. covariates];
        foreach (var covariate in given)
        {
            if (covariate.Count != rows.Length)
                throw new ArgumentException($"'{covariate.Name}' has {covariate.Count} values for {rows.Length} rows.", nameof(covariates));
        }

        return new CoxFit(new RiskSets(rows), [.. given.SelectMany(covariate => covariate.Terms)]);
    }

    /// <summary>
    /// The share of lives with these covariates that outlast an age. It stays level after the last failure, and is NaN without a fit.
    /// </summary>
    /// <param name="age">The age.</param>
    /// <param name="values">One for each of <see cref="Coefficients"/>; 1 or 0 for a level of a category.</param>
    /// <exception cref="ArgumentException">There are more or fewer values than coefficients.</exception>
    public double Survival(double age, params IReadOnlyList<double> values)
    {
        if (!Converged)
            return double.NaN;
        if (values.Count != Coefficients.Count)
            throw new ArgumentException($"Give one value for each of: {string.Join(", ", Coefficients.Select(term => term.Name))}.", nameof(values));

        var passed = RiskSets.CountBelow(_times, Math.BitIncrement(age));
        var risk = Coefficients.Select((term, j) => term.Value * (values[j] - _means[j])).Sum();
        return passed == 0 ? 1 : Math.Exp(-_baseline[passed - 1] * Math.Exp(risk));
    }

    /// <summary>Blames the terms that are both far out and still moving.</summary>
    private static string WhyNotConverged(CoxColumn[] columns, Summit summit)
    {
        var drift = summit.Point.Zip(summit.Heading, (at, by) => Math.Abs(at * by)).ToArray();
        var blame = drift.Max() > 0 ? drift : Array.ConvertAll(summit.Point, Math.Abs);
        var names = columns.Where((_, j) => blame[j] >= 0.02 * blame.Max()).Select(column => $"'{column.Name}'").ToList();
        return names.Count == 1
            ? $"{names[0]} separates the failures from the survivors, so its coefficient is infinite. Leave it out, or merge its levels."
            : $"{string.Join(", ", names)} separate the failures from the survivors, so their coefficients are infinite. Leave some out, "
                + "or merge levels.";
    }
}
