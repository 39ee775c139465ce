using Survival.Models.Regression;
using Survival.Models.Training;

namespace Survival.Refit.Policies;

/// <summary>The ages at which one of a life's figures reached a new height, which is all that a threshold on it can see.</summary>
/// <param name="LogLevels">Ascending.</param>
internal sealed record TriggerPath(double[] Ages, double[] LogLevels)
{
    /// <param name="donor">The path of the life that gives this one its sequel.</param>
    public static TriggerPath OfWear(LifePath path, LifePath? donor)
    {
        var period = donor is null ? -1 : donor.Life.PeriodBefore(path.Life.EndAge - path.Life.Sequel!.Shift);
        var gained = period < 0 ? 0
            : donor!.Hazards[period] + (Math.Exp(donor.LogRates[period]) * (path.Life.EndAge - path.Life.Sequel!.Shift - donor.Life.Ages[period]));
        return Of(path, donor, (own, i) => Math.Log(own == path ? own.Hazards[i] : path.FinalHazard + Math.Max(0, own.Hazards[i] - gained)));
    }

    public static TriggerPath OfRisk(LifePath path, LifePath? donor) => Of(path, donor, (own, i) => own.LogRates[i]);

    /// <summary>The close at which a threshold is first reached; infinite for never.</summary>
    public double DueAge(double logThreshold) => Sorted.CountBelow(LogLevels, logThreshold) is var i
        && i < Ages.Length ? Ages[i] : double.PositiveInfinity;

    /// <summary>The highest level at any close before an age.</summary>
    public double HighestBefore(double age) => Sorted.CountBelow(Ages, age) is > 0 and var count ? LogLevels[count - 1] : double.NegativeInfinity;

    private static TriggerPath Of(LifePath path, LifePath? donor, Func<LifePath, int, double> logLevelOf)
    {
        List<double> ages = [], levels = [];
        Climb(path, 0, double.NegativeInfinity);
        if (donor is not null)
            Climb(donor, path.Life.Sequel!.Shift, path.Life.EndAge);
        return new TriggerPath([.. ages], [.. levels]);

        void Climb(LifePath own, double shift, double from)
        {
            for (var period = 0; period < own.LogRates.Length; period++)
            {
                var (age, level) = (own.Life.Ages[period] + shift, logLevelOf(own, period));
                if (age < from || level <= (levels.Count > 0 ? levels[^1] : double.NegativeInfinity))
                    continue;
                ages.Add(age);
                levels.Add(level);
            }
        }
    }
}
