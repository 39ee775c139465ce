using System.Text.Json.Serialization;

namespace Survival.Contracts;

/// <summary>Something that was done to, or found about, one part.</summary>
/// <param name="Asset">The vehicle or machine.</param>
/// <param name="Component">The kind of part.</param>
/// <param name="Time">When it happened, not when it was entered.</param>
/// <param name="Action">What happened.</param>
public sealed record WorkOrder(string Asset, string Component, DateTimeOffset Time, MaintenanceAction Action)
{
    /// <summary>The reading of the component's clock. Without it, the clock is interpolated at <see cref="Time"/>.</summary>
    public double? Meter { get; init; }

    /// <summary>A later record with the same id corrects this one.</summary>
    public string? Id { get; init; }

    /// <summary>Where the part sits, for a component with several positions.</summary>
    public string? Position { get; init; }
}

/// <summary>What a work order says about a life.</summary>
[JsonConverter(typeof(KebabCaseConverter<MaintenanceAction>))]
public enum MaintenanceAction
{
    /// <summary>A life begins. One still running there ends unfailed.</summary>
    Install,

    /// <summary>The life ends in failure and a new one begins.</summary>
    Failure,

    /// <summary>The life ends unfailed and a new one begins.</summary>
    Planned,

    /// <summary>As <see cref="Failure"/>, at an unknown time since the part was last seen working.</summary>
    FoundFailed,

    /// <summary>The part was seen working.</summary>
    Inspected,

    /// <summary>The life ends and none begins.</summary>
    Removed,

    /// <summary>Withdraws the work order with the same id.</summary>
    Void,
}
