using Survival.Contracts;

namespace Survival.Core.Scoring;

/// <summary>What the scorer must remember of an alert in order not to raise it again.</summary>
/// <param name="Age">The life's age when it was raised.</param>
internal sealed record AlertMemo(
    string Id, string Component, string? Position, string LifeKey, long? InstalledAt, double Age, AlertKind Kind, bool IsOpen);

/// <summary>What the scorer decided about one alert. Applying it twice has the effect of applying it once.</summary>
internal abstract record AlertChange
{
    /// <summary>Stores and sends an alert, unless it is open already.</summary>
    internal sealed record Raise(Alert Alert, string LifeKey) : AlertChange;

    /// <summary>Closes an alert, and says so to the sinks.</summary>
    internal sealed record Clear(string Id) : AlertChange;

    /// <summary>Closes an upcoming alert without a message, because its life's due alert follows.</summary>
    internal sealed record Supersede(string Id) : AlertChange;
}
