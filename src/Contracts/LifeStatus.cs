using System.Text.Json.Serialization;

namespace Survival.Contracts;

/// <summary>How one installed part stands.</summary>
public record LifeStatus
{
    /// <summary>The vehicle or machine.</summary>
    public required string Asset { get; init; }

    /// <summary>The kind of part.</summary>
    public required string Component { get; init; }

    /// <summary>Where the part sits, for a component with several positions.</summary>
    public string? Position { get; init; }

    /// <summary>When the life began, where that is known.</summary>
    public DateTimeOffset? InstalledAt { get; init; }

    /// <summary>Clock units since the life began.</summary>
    public double Age { get; init; }

    /// <summary>The counter that the part ages by, or <c>calendar</c> for days.</summary>
    public string Clock { get; init; } = ComponentSettings.Calendar;

    /// <summary>Failures per clock unit expected now.</summary>
    public double? HazardRate { get; init; }

    /// <summary>H: the hazard rate summed over the life so far.</summary>
    public double? CumulativeHazard { get; init; }

    /// <summary>1 − exp(−H).</summary>
    public double? VitalSign { get; init; }

    /// <summary>H divided by the policy's threshold on H; null when the policy has none.</summary>
    public double? Wear { get; init; }

    /// <summary>Whether the part needs attention.</summary>
    public LifeState State { get; init; }

    /// <summary>Clock units left until failure.</summary>
    public RemainingLife? RemainingLife { get; init; }

    /// <summary>The signals that raise the hazard rate above a typical life's, strongest first.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];

    /// <summary>The name of the model that scored the life.</summary>
    public string? Model { get; init; }

    /// <summary>The stored version of that model.</summary>
    public int? ModelVersion { get; init; }
}

/// <summary>Whether a life needs attention.</summary>
[JsonConverter(typeof(KebabCaseConverter<LifeState>))]
public enum LifeState
{
    /// <summary>No trigger is near.</summary>
    Ok,

    /// <summary>Expected to be due within the component's <see cref="ComponentSettings.WarnAhead"/>.</summary>
    Upcoming,

    /// <summary>Replace now. It stays so until the life ends.</summary>
    Due,

    /// <summary>The asset's telemetry has stopped.</summary>
    Silent,

    /// <summary>The component has no model yet.</summary>
    Unscored,
}

/// <summary>Percentiles of the clock units left until failure. One that the model cannot reach is null.</summary>
/// <param name="P10">One life in ten fails sooner.</param>
/// <param name="P50">The median.</param>
/// <param name="P90">One life in ten lasts longer.</param>
public sealed record RemainingLife(double? P10, double? P50, double? P90);

/// <summary>One signal's part in a life's hazard rate.</summary>
/// <param name="Signal">The signal, event code or attribute.</param>
/// <param name="Text">A sentence for the planner.</param>
/// <param name="Effect">How many times higher the hazard rate is than with a typical life's values of this signal.</param>
public sealed record Reason(string Signal, string Text, double Effect);
