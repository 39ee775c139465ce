using Survival.Models.Boosted;
using Survival.Models.Cox;
using Survival.Models.Neural;
using Survival.Models.SupportVectors;

namespace Survival.Models;

internal static class ModelKinds
{
    public const string Auto = "auto";
    public const string Age = "age";

    /// <summary>The models of telemetry, simplest first. Of two that cost about the same, the earlier is the champion.</summary>
    public static IReadOnlyList<ModelKind> All { get; } =
    [
        CoxModel.Kind,
        BoostedModel.Kind,
        SvcCoxModel.Kind,
        SvrModel.Kind,
        NeuralModel.Kind,
    ];

    /// <summary>All that a user may ask for.</summary>
    public static IReadOnlyList<string> Names { get; } = [Auto, Age, .. All.Select(kind => kind.Name)];

    public static ModelKind? Find(string name) => All.FirstOrDefault(kind => kind.Name == name);
}
