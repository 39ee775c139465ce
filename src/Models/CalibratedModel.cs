using Survival.Models.Regression;

namespace Survival.Models;

/// <summary>A model as it is served: its rate corrected by what it said of lives that it had not seen.</summary>
internal sealed record CalibratedModel(IHazardModel Model, RateCalibration Calibration) : IHazardModel
{
    public object Data => Model.Data;

    public static float Bounded(double logRate) => (float)Math.Clamp(logRate, -200, 50);

    public double LogRate(ReadOnlySpan<float> features) => Bounded(Calibration.LogRate(Model.BoundedLogRate(features)));

    public SurvivalCurve? Curve(ReadOnlySpan<float> features) => Model.Curve(features);
}
