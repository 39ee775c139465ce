using Survival.Models;
using Survival.Models.Age;

namespace Survival.Refit.Forecasts;

/// <summary>The distribution of the clock units until a part is replaced, for whatever cause.</summary>
/// <param name="Hazard">The cumulative hazard of replacement over a further time.</param>
/// <param name="Inverse">The time at which that reaches a value.</param>
/// <param name="Latest">When a planned replacement comes for certain; infinite for never.</param>
internal sealed record Wait(Func<double, double> Hazard, Func<double, double> Inverse, double Latest)
{
    /// <summary>A part that is not known to fail.</summary>
    public static Wait Fixed(double latest) => new(_ => 0, _ => double.PositiveInfinity, latest);

    public static Wait Of(AgeCurve population, double age, double latest)
    {
        var spent = population.CumulativeHazard(age);
        return new Wait(
            time => population.CumulativeHazard(age + time) - spent, hazard => Math.Max(0, population.AgeAt(spent + hazard) - age), latest);
    }

    /// <param name="scale">The clock units in one unit of the curve's time.</param>
    public static Wait Of(SurvivalCurve curve, double scale, double latest) => new(
        time => -Math.Log(curve.At(time / scale)), hazard => scale * curve.Quantile(1 - Math.Exp(-hazard)) ?? double.PositiveInfinity, latest);
}
