namespace Survival.Statistics;

/// <summary>A family of life distributions. Parameters mean what they do in R's flexsurv.</summary>
public enum Family
{
    /// <summary>A constant hazard. Parameter: <c>rate</c>.</summary>
    Exponential,

    /// <summary>S(t) = exp(−(t/scale)^shape). Parameters: <c>shape</c>, <c>scale</c>.</summary>
    Weibull,

    /// <summary>S(t) = 1/(1 + (t/scale)^shape). Parameters: <c>shape</c>, <c>scale</c>.</summary>
    LogLogistic,

    /// <summary>log T is normal. Parameters: <c>mu</c>, <c>sigma</c>.</summary>
    LogNormal,

    /// <summary>Prentice's form, which is Weibull at Q = 1 and log-normal at Q = 0. Parameters: <c>mu</c>, <c>sigma</c>, <c>q</c>.</summary>
    GeneralizedGamma,
}
