using System.Diagnostics.CodeAnalysis;
using Survival.Statistics.Fitting;
using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>One family fitted by maximum likelihood, under right, left and interval censoring and late entry.</summary>
public sealed class ParametricFit
{
    private readonly double[] _point = [];
    private readonly Cholesky? _information;

    private ParametricFit(Family family, FamilySearch search)
    {
        var sample = search.Sample;
        var names = LifeDistribution.ParameterNames(family);
        (Family, LongestAge, FailuresAtZero) = (family, sample.LongestAge, sample.FailuresAtZero);
        if (WhyNotEstimable(sample, names.Length) is { } obstacle)
        {
            (Status, Reason) = (FitStatus.NotEstimable, obstacle);
            return;
        }

        var summit = search.Find(family);
        _point = [summit.Point[0] + sample.LogUnit, .. summit.Point[1..]];
        _information = new Cholesky(summit.Surface.Information);
        var estimates = summit.IsMaximum && _information.IsDefinite ? Estimates(_information) : [];
        double[] values = [.. estimates.Select(estimate => estimate.Value)];
        if (!LifeDistribution.AreValid(family, values))
        {
            Status = FitStatus.NotConverged;
            Reason = Math.Abs(summit.Point.ElementAtOrDefault(2)) > FamilySearch.LargestQ
                ? "The likelihood has no maximum: it is still rising as |Q| passes 10."
                : "The likelihood has no clear maximum: these lives do not pin the parameters down.";
            return;
        }

        Distribution = LifeDistribution.Create(family, values);
        Parameters = new OrderedDictionary<string, Estimate>(names.Zip(estimates, KeyValuePair.Create)).AsReadOnly<string, Estimate>();

        // The density of an age is that of its log, divided by the age.
        LogLikelihood = summit.Surface.Value - sample.Failures.Sum() - (sample.LogUnit * sample.Failures.Length);
    }

    /// <summary>The family that was fitted.</summary>
    public Family Family { get; }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; }

    /// <summary>Whether there is a <see cref="Distribution"/>. Otherwise there is a <see cref="Reason"/>, and every figure is NaN.</summary>
    [MemberNotNullWhen(true, nameof(Distribution))]
    [MemberNotNullWhen(false, nameof(Reason))]
    public bool Converged => Status == FitStatus.Converged;

    /// <summary>Why the fit did not converge, in a sentence.</summary>
    public string? Reason { get; }

    /// <summary>The fitted distribution; null unless the fit converged.</summary>
    public LifeDistribution? Distribution { get; }

    /// <summary>The parameters by name, in the family's order. The limits of a positive parameter are symmetric in its log.</summary>
    public IReadOnlyDictionary<string, Estimate> Parameters { get; } = new Dictionary<string, Estimate>().AsReadOnly();

    /// <summary>The log-likelihood at its maximum, with densities per unit of age.</summary>
    public double LogLikelihood { get; } = double.NaN;

    /// <summary>Akaike's criterion. Among fits to the same lives, lower is better.</summary>
    public double Aic => (2 * Parameters.Count) - (2 * LogLikelihood);

    /// <summary>The longest age in the data. Whatever the fit says of later ages is extrapolated.</summary>
    public double LongestAge { get; }

    /// <summary>How many failures at age 0 were taken to lie before the first positive age.</summary>
    public int FailuresAtZero { get; }

    /// <summary>Fits one family.</summary>
    public static ParametricFit Fit(IEnumerable<Lifetime> lives, Family family) => new(family, new FamilySearch(LogSample.Of(Lifetime.Span(lives))));

    /// <summary>Fits every family, in the order of <see cref="Statistics.Family"/>. One that fails leaves the others standing.</summary>
    public static IReadOnlyList<ParametricFit> FitAll(IEnumerable<Lifetime> lives)
    {
        var search = new FamilySearch(LogSample.Of(Lifetime.Span(lives)));
        return [.. Enum.GetValues<Family>().Select(family => new ParametricFit(family, search))];
    }

    /// <summary>The converged fit with the lowest AIC, or null if none converged.</summary>
    public static ParametricFit? Best(IEnumerable<ParametricFit> fits) => fits.Where(fit => fit.Converged).MinBy(fit => fit.Aic);

    /// <summary>The age by which a share of lives has failed, with limits by the delta method on its log. 0.1 gives the B10 life.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The share is not strictly between 0 and 1.</exception>
    public Estimate Quantile(double share)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(share, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(share, 1);
        var target = LifeDistribution.CumulativeHazardOf(share);
        var (logAge, stdErr) = Delta((mu, sigma, q) => mu + (sigma * LifeDistribution.FormOf(Family, q).AtCumulativeHazard(target)));
        return Estimate.FromLog(logAge, stdErr);
    }

    /// <summary>The share of lives that outlast an age. The limits are symmetric in log(−log S), so they stay within [0, 1].</summary>
    public Estimate Survival(double age)
    {
        var (logHazard, stdErr) = Delta((mu, sigma, q) =>
            Math.Log(-LifeDistribution.FormOf(Family, q).Tail((Math.Log(age) - mu) / sigma).LogSurvival));
        if (Converged && !double.IsFinite(logHazard + stdErr) && Distribution.Survival(age) is var certain)
            return new Estimate(certain, 0, certain, certain);

        var hazard = Estimate.FromLog(logHazard, stdErr);
        return new Estimate(Math.Exp(-hazard.Value), Math.Exp(logHazard - hazard.Value) * stdErr, Math.Exp(-hazard.Upper), Math.Exp(-hazard.Lower));
    }

    private static string? WhyNotEstimable(LogSample sample, int parameters) =>
        sample.Events == 0 ? "No life has failed."
        : sample.LongestAge == 0 ? "No life has an age above 0."
        : parameters > 1 && sample.FitsOneAge
            ? "There is no finite fit: no life is known to have outlasted the first failure, so the spread cannot be told."
        : null;

    private Estimate[] Estimates(Cholesky information)
    {
        double Error(int parameter) => Math.Sqrt(information.InverseDiagonal(parameter));
        return Family switch
        {
            Family.Exponential => [Estimate.FromLog(-_point[0], Error(0))],
            Family.Weibull or Family.LogLogistic => [Estimate.FromLog(-_point[1], Error(1)), Estimate.FromLog(_point[0], Error(0))],
            Family.LogNormal => [Estimate.Symmetric(_point[0], Error(0)), Estimate.FromLog(_point[1], Error(1))],
            _ => [Estimate.Symmetric(_point[0], Error(0)), Estimate.FromLog(_point[1], Error(1)), Estimate.Symmetric(_point[2], Error(2))],
        };
    }

    /// <summary>A function of (μ, σ, Q) at the fit, with its standard error.</summary>
    private (double Value, double StdErr) Delta(Func<double, double, double, double> function)
    {
        if (!Converged)
            return (double.NaN, double.NaN);

        const double Step = 1e-5;
        double Moved(int parameter, double by)
        {
            double At(int i) => _point.ElementAtOrDefault(i) + (i == parameter ? by : 0);
            return function(At(0), Math.Exp(At(1)), At(2));
        }

        double[] gradient = [.. _point.Select((_, parameter) => (Moved(parameter, Step) - Moved(parameter, -Step)) / (2 * Step))];
        return (Moved(0, 0), Math.Sqrt(_information!.InverseForm(gradient)));
    }
}
