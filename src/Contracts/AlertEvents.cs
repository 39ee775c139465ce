namespace Survival.Contracts;

/// <summary>The message for a part that should be replaced now. It may arrive more than once, with the same <see cref="Alert.Id"/>.</summary>
/// <param name="Alert">The alert.</param>
public sealed record ReplacementDue(Alert Alert)
{
    /// <summary>The CloudEvents type.</summary>
    public const string EventType = "survival.replacement-due.v1";
}

/// <summary>The message for a part that is expected to be due soon.</summary>
/// <param name="Alert">The alert.</param>
public sealed record ReplacementUpcoming(Alert Alert)
{
    /// <summary>The CloudEvents type.</summary>
    public const string EventType = "survival.replacement-upcoming.v1";
}

/// <summary>The message for a life that ended while it had an alert.</summary>
/// <param name="Alert">The alert that no longer stands.</param>
public sealed record ReplacementCleared(Alert Alert)
{
    /// <summary>The CloudEvents type.</summary>
    public const string EventType = "survival.replacement-cleared.v1";
}
