using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;

namespace Survival.Models.Meters;

/// <summary>How one value of a counter follows from another.</summary>
internal enum Step
{
    Usual,

    /// <summary>A little lower. The counter will soon pass its old value, so nothing is gained until it does.</summary>
    Slip,

    /// <summary>Much lower: a glitch, or a new meter.</summary>
    Fall,

    /// <summary>Possible, but far beyond the usual pace.</summary>
    Jump,

    /// <summary>More than the counter can gain in the time.</summary>
    Impossible,
}

/// <summary>How fast one asset's counter usually rises.</summary>
/// <param name="Gain">All that it has gained.</param>
/// <param name="Hours">The time that took.</param>
/// <param name="Step">A moving average of its rises from one value to the next.</param>
internal readonly record struct Pace(double Gain, double Hours, double Step)
{
    public const double FarBeyond = 10;

    public double PerHour => Gain > 0 ? Gain / Hours : 0;

    /// <summary>A jump counts only as far as would have been usual, so that one false jump does not excuse the next.</summary>
    public Pace After(double gain, double hours)
    {
        gain = Gain > 0 ? Math.Min(gain, MostUsualGain(hours)) : gain;
        return new Pace(Gain + gain, Hours + hours, gain <= 0 ? Step : Step == 0 ? gain : Step + (0.2 * (gain - Step)));
    }

    /// <param name="unchangedSince">When the counter first showed the earlier value. One that was stuck may catch up on all that time.</param>
    public Step Judge(Point from, Point to, long unchangedSince, double? maxPerHour)
    {
        var gain = to.Value - from.Value;
        if (gain < 0)
            return to.Value > from.Value / 2 && -gain <= Math.Max(FarBeyond * Step, from.Value / 100) ? Meters.Step.Slip : Meters.Step.Fall;

        // Times are often rounded to the hour or the day, so the counter may have had up to one such step longer.
        var hoursAvailable = Ticks.ToHours(to.Time - unchangedSince);
        if (gain > maxPerHour * (hoursAvailable + Math.Clamp(hoursAvailable, 1, 24)))
            return Meters.Step.Impossible;

        // Before any pace is known, only a leap to several times a sizeable value is doubted.
        var hours = Ticks.ToHours(to.Time - from.Time);
        var isJump = Gain > 0
            ? gain > MostUsualGain(hours)
            : from.Value >= 100 && to.Value >= (from.Value >= 1000 ? 3 : 5) * from.Value && gain > hours;
        return isJump ? Meters.Step.Jump : Meters.Step.Usual;
    }

    /// <summary>The limit in the fleet file, or else a generous one that the unit implies.</summary>
    public static double? MaxPerHourOf(SignalSettings signal) => signal.MaxPerHour ?? signal.Unit?.ToUpperInvariant() switch
    {
        "H" or "HR" or "HRS" or "HOUR" or "HOURS" => 20,
        "KM" or "MI" or "MILE" or "MILES" => 1500,
        _ => null,
    };

    private double MostUsualGain(double hours) => FarBeyond * Math.Max(Step, PerHour * hours);
}
