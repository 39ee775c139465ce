using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Survival.Contracts;

/// <summary>A call to replace a part, with the life's figures as they were when it was raised.</summary>
public sealed record Alert : LifeStatus
{
    /// <summary>Creates an alert whose fields the caller sets.</summary>
    public Alert()
    {
    }

    /// <summary>Creates an alert with the figures of a life.</summary>
    [SetsRequiredMembers]
    public Alert(LifeStatus life)
        : base(life)
    {
    }

    /// <summary>Derived from the life and the kind, so a repeated delivery has the same id.</summary>
    public string Id { get; init; } = "";

    /// <summary>Due or upcoming.</summary>
    public AlertKind Kind { get; init; }

    /// <summary>The threshold that was, or is about to be, reached.</summary>
    public Trigger Trigger { get; init; }

    /// <summary>When the alert was raised.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>Open, acknowledged or cleared.</summary>
    public AlertStatus Status { get; init; }
}

/// <summary>What an alert asks for.</summary>
[JsonConverter(typeof(KebabCaseConverter<AlertKind>))]
public enum AlertKind
{
    /// <summary>Replace the part now.</summary>
    ReplacementDue,

    /// <summary>Plan to replace the part.</summary>
    ReplacementUpcoming,
}

/// <summary>What makes a life due.</summary>
[JsonConverter(typeof(KebabCaseConverter<Trigger>))]
public enum Trigger
{
    /// <summary>The cumulative hazard reached its threshold.</summary>
    Wear,

    /// <summary>The hazard rate reached its threshold.</summary>
    Risk,

    /// <summary>The age reached <see cref="ComponentSettings.MaxAge"/>.</summary>
    Limit,
}

/// <summary>Where an alert stands.</summary>
[JsonConverter(typeof(KebabCaseConverter<AlertStatus>))]
public enum AlertStatus
{
    /// <summary>Nobody has responded.</summary>
    Open,

    /// <summary>Somebody has seen it; the part is still in place.</summary>
    Acknowledged,

    /// <summary>The life has ended, or a due alert has taken the place of this upcoming one.</summary>
    Cleared,
}
