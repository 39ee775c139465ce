namespace Survival.Statistics;

/// <summary>One term of a Cox regression.</summary>
public sealed class CoxCoefficient
{
    internal CoxCoefficient(string name, double value, double stdErr, ChiSquareTest proportionalHazards) =>
        (Name, Value, StdErr, ProportionalHazards) = (name, value, stdErr, proportionalHazards);

    /// <summary>The covariate's name, or <c>name=level</c> for a level of a category.</summary>
    public string Name { get; }

    /// <summary>The change in log hazard for one unit more.</summary>
    public double Value { get; }

    /// <summary>The standard error of <see cref="Value"/>.</summary>
    public double StdErr { get; }

    /// <summary>The value in standard errors.</summary>
    public double Z => Value / StdErr;

    /// <summary>The two-sided p-value of <see cref="Z"/>.</summary>
    public double P => new ChiSquareTest(Z * Z, 1).P;

    /// <summary>The factor by which one unit more multiplies the hazard.</summary>
    public Estimate HazardRatio => Estimate.FromLog(Value, StdErr);

    /// <summary>The test that this term's effect is the same at every age.</summary>
    public ChiSquareTest ProportionalHazards { get; }
}
