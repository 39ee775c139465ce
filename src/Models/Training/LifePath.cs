using Survival.Models.Age;
using Survival.Models.Features;

namespace Survival.Models.Training;

/// <summary>A life's hazard rate and H at each period's close, just as live scoring would give them.</summary>
internal sealed class LifePath
{
    /// <param name="logRates">One for each period of the life.</param>
    /// <param name="population">It gives H up to the first period's close.</param>
    public LifePath(TrainingLife life, float[] logRates, AgeCurve population)
    {
        (Life, LogRates, Hazards) = (life, logRates, new float[logRates.Length]);
        var hazard = population.CumulativeHazard(logRates.Length > 0 ? life.Ages[0] : life.EndAge);
        for (var period = 0; period < logRates.Length; period++)
        {
            Hazards[period] = (float)Math.Min(hazard, float.MaxValue);
            hazard += Math.Exp(logRates[period]) * life.ExposureAfter(period);
        }

        FinalHazard = hazard;
    }

    public TrainingLife Life { get; }

    public float[] LogRates { get; }

    public float[] Hazards { get; }

    /// <summary>H at the life's end.</summary>
    public double FinalHazard { get; }

    public static LifePath Of(TrainingLife life, FeatureMap map, IHazardModel model, AgeCurve population)
    {
        var (walk, features, logRates) = (new LifeWalk(map, life), new float[map.Width], new float[life.Ages.Length]);
        for (var period = 0; period < logRates.Length; period++)
        {
            walk.Read(period, features);
            logRates[period] = model.BoundedLogRate(features);
        }

        return new LifePath(life, logRates, population);
    }
}
