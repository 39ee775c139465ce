namespace Survival.Simulator;

/// <summary>H(x) = (x / Scale)^Shape.</summary>
internal readonly record struct WeibullLaw(double Shape, double Scale)
{
    public double CumulativeHazard(double exposure) => Math.Pow(exposure / Scale, Shape);

    public double HazardRate(double exposure) => Shape / Scale * Math.Pow(exposure / Scale, Shape - 1);

    public double ExposureAt(double cumulativeHazard) => Scale * Math.Pow(cumulativeHazard, 1 / Shape);
}

/// <summary>A Weibull hazard in the exposure gained since <paramref name="from"/>, and none before. Times are days since the start.</summary>
internal sealed class HazardPath(WeibullLaw law, RunningTotal exposure, double from, HazardShift? shift)
{
    private readonly double _origin = exposure.At(from);

    public double CumulativeHazardAt(double time) =>
        shift is null || time <= shift.FromDay
            ? Unshifted(time)
            : Unshifted(shift.FromDay) + (shift.Multiplier * (Unshifted(time) - Unshifted(shift.FromDay)));

    public double RatePerDayAt(double time) =>
        time < from ? 0 : (time >= shift?.FromDay ? shift.Multiplier : 1) * law.HazardRate(Gained(time)) * exposure.GainOn((int)time);

    /// <summary>When H reaches a value. For a unit exponential draw, that is a failure time with this hazard.</summary>
    public double TimeOf(double cumulativeHazard)
    {
        if (shift is not null && Unshifted(shift.FromDay) is var before && cumulativeHazard > before)
            cumulativeHazard = before + ((cumulativeHazard - before) / shift.Multiplier);
        return exposure.TimeOf(_origin + law.ExposureAt(cumulativeHazard));
    }

    private double Gained(double time) => Math.Max(0, exposure.At(time) - _origin);

    private double Unshifted(double time) => law.CumulativeHazard(Gained(time));
}
