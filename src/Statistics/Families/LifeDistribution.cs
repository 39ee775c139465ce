using Survival.Statistics.Families;
using Survival.Statistics.Numerics;

namespace Survival.Statistics;

/// <summary>A distribution of life. Store its <see cref="Family"/> and <see cref="Parameters"/>, and <see cref="Create"/> gives it back.</summary>
public sealed class LifeDistribution
{
    private readonly IStandardForm _form;
    private readonly double _mu;
    private readonly double _sigma;
    private RuntimeTable? _runtimes;

    private LifeDistribution(Family family, double[] parameters)
    {
        Family = family;
        Parameters = parameters.AsReadOnly();
        (_mu, _sigma) = family switch
        {
            Family.Exponential => (-Math.Log(parameters[0]), 1),
            Family.Weibull or Family.LogLogistic => (Math.Log(parameters[1]), 1 / parameters[0]),
            _ => (parameters[0], parameters[1]),
        };
        _form = FormOf(family, parameters[^1]);
    }

    /// <summary>The family that it belongs to.</summary>
    public Family Family { get; }

    /// <summary>Its parameters, in the order that the family lists them.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The mean life, which is infinite where the tail is heavy enough.</summary>
    public double Mean => Math.Exp(_mu + _form.LogMean(_sigma));

    internal RuntimeTable Runtimes => _runtimes ??= new RuntimeTable(this);

    /// <summary>A distribution from its parameters, in the order that the family lists them.</summary>
    /// <exception cref="ArgumentException">The family has no such parameters.</exception>
    public static LifeDistribution Create(Family family, params IEnumerable<double> parameters)
    {
        double[] values = [.. parameters];
        if (!AreValid(family, values))
        {
            var names = string.Join(", ", ParameterNames(family));
            throw new ArgumentException($"{family} takes {names}: all finite, and all but mu and q above 0.", nameof(parameters));
        }

        return new LifeDistribution(family, values);
    }

    /// <summary>The share of lives that outlast an age.</summary>
    public double Survival(double age) => Math.Exp(-CumulativeHazard(age));

    /// <summary>−log of <see cref="Survival"/>. It stays exact long after survival has rounded to 0.</summary>
    public double CumulativeHazard(double age) =>
        age <= 0 ? 0 : double.IsPositiveInfinity(age) ? age : 0 - _form.Tail((Math.Log(age) - _mu) / _sigma).LogSurvival;

    /// <summary>Failures per unit of age among the lives that have reached an age. At 0 it is the limit, which may be infinite.</summary>
    public double Hazard(double age)
    {
        if (!(age <= 0))
            return _form.Tail((Math.Log(age) - _mu) / _sigma).Hazard / (_sigma * age);

        var (power, factor) = _form.LeftTail;
        return age < 0 || power > _sigma ? 0 : power < _sigma ? double.PositiveInfinity : factor * Math.Exp(-_mu) / _sigma;
    }

    /// <summary>The age by which a share of lives has failed: 0.1 gives the B10 life and 0.5 the median.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The share is outside [0, 1].</exception>
    public double Quantile(double share) => AgeAtCumulativeHazard(CumulativeHazardOf(share));

    /// <summary>The inverse of <see cref="CumulativeHazard"/>. A life of age a has an even chance of reaching the age at H(a) + log 2.</summary>
    public double AgeAtCumulativeHazard(double cumulativeHazard) => cumulativeHazard switch
    {
        <= 0 => 0,
        < double.PositiveInfinity => Math.Exp(_mu + (_sigma * _form.AtCumulativeHazard(cumulativeHazard))),
        _ => cumulativeHazard,
    };

    /// <summary>The mean runtime of lives that are ended at an age if they reach it: the area under <see cref="Survival"/> up to there.</summary>
    public double RestrictedMean(double age) => age <= 0 ? 0 : double.IsPositiveInfinity(age) ? Mean : Runtimes.UpTo(age);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Family}({string.Join(", ", ParameterNames(Family).Zip(Parameters, (name, value) => FormattableString.Invariant($"{name} {value:G6}")))})";

    internal static double CumulativeHazardOf(double share) =>
        share is >= 0 and <= 1
            ? -Precise.Log1P(-share)
            : throw new ArgumentOutOfRangeException(nameof(share), share, "A share lies between 0 and 1.");

    internal static string[] ParameterNames(Family family) => family switch
    {
        Family.Exponential => ["rate"],
        Family.Weibull or Family.LogLogistic => ["shape", "scale"],
        Family.LogNormal => ["mu", "sigma"],
        Family.GeneralizedGamma => ["mu", "sigma", "q"],
        _ => throw new ArgumentOutOfRangeException(nameof(family), family, "There is no such family."),
    };

    internal static bool AreValid(Family family, double[] parameters) =>
        ParameterNames(family) is var names && names.Length == parameters.Length
        && names.Zip(parameters).All(named => double.IsFinite(named.Second) && (named.Second > 0 || named.First is "mu" or "q"));

    internal static IStandardForm FormOf(Family family, double q) => family switch
    {
        Family.Exponential or Family.Weibull => default(ExtremeValueForm),
        Family.LogLogistic => default(LogisticForm),
        Family.LogNormal => default(NormalForm),
        _ => new LogGammaForm(q),
    };
}
