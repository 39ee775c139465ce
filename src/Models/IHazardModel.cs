using System.Text.Json;
using Survival.Contracts;
using Survival.Models.Training;

namespace Survival.Models;

/// <summary>A fitted model of the hazard given a life's features. It is immutable, and is called from many threads.</summary>
internal interface IHazardModel
{
    /// <summary>All of the model as plain records and arrays of finite numbers. <see cref="ModelKind.Read"/> gets it back as JSON.</summary>
    object Data { get; }

    /// <summary>The natural logarithm of the failures per clock unit expected from now until the next period closes.</summary>
    double LogRate(ReadOnlySpan<float> features);

    /// <summary>The model's own remaining-life curve. One that has none gets it from a regression on its rate and features.</summary>
    SurvivalCurve? Curve(ReadOnlySpan<float> features) => null;
}

/// <summary>How to fit and to load one kind of model.</summary>
/// <param name="Fit">The same set and options give the same model. It throws <see cref="NotEstimableException"/> where the data allow none.</param>
internal sealed record ModelKind(string Name, Func<TrainingSet, FitOptions, IHazardModel> Fit, Func<JsonElement, IHazardModel> Read)
{
    /// <summary>The method's authors' own cost estimate from out-of-fold paths, which the backtest shows beside ours.</summary>
    public Func<IReadOnlyList<LifePath>, ComponentSettings, PaperEstimate?>? PaperEstimate { get; init; }
}

/// <summary>A cost rate as Ahn et al. estimate it, on the lives that also chose the threshold.</summary>
/// <param name="Threshold">On the vital sign.</param>
/// <param name="OtherCostRate">By the second of their two estimators.</param>
internal sealed record PaperEstimate(double CostRate, double Threshold, double FailureShare, double MeanRuntime, double OtherCostRate);

/// <summary>The training data allow no such model. The message tells the user why.</summary>
internal sealed class NotEstimableException(string message) : Exception(message);

internal static class HazardModelExtensions
{
    private const double Lowest = -200;
    private const double Highest = 50;

    /// <summary>The log rate as it is served and replayed: finite whatever the model says, and in single precision.</summary>
    public static float BoundedLogRate(this IHazardModel model, ReadOnlySpan<float> features) =>
        (float)(model.LogRate(features) is var logRate && double.IsNaN(logRate) ? Lowest : Math.Clamp(logRate, Lowest, Highest));
}
