using Survival.Models;

namespace Survival.Refit;

internal sealed record RefitOptions
{
    /// <summary>One of <see cref="ModelKinds.Names"/>; by default the fleet file's.</summary>
    public string? Model { get; init; }

    /// <summary>More than there are assets means one for each asset.</summary>
    public int Folds { get; init; } = 5;

    public int Seed { get; init; } = 1;

    /// <summary>The model in use. It tells which planned replacements were answers to alerts.</summary>
    public ComponentModel? Serving { get; init; }

    /// <summary>Measures the models, and fits none to serve.</summary>
    public bool BacktestOnly { get; init; }

    /// <summary>The models that <c>auto</c> races.</summary>
    public IReadOnlyList<ModelKind> Entrants { get; init; } = ModelKinds.All;

    /// <summary>A fleet with more periods than this has its lives sampled, with weights.</summary>
    public long MostPeriods { get; init; } = 1_200_000;
}
