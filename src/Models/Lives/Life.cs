using Survival.Core.Snapshots;

namespace Survival.Models.Lives;

internal enum LifeEnd
{
    /// <summary>Still in place; censored at its age.</summary>
    Running,
    Failed,

    /// <summary>Failed at some age between <see cref="Life.LastWorkingAge"/> and <see cref="Life.Age"/>.</summary>
    FoundFailed,

    /// <summary>Replaced unfailed.</summary>
    Planned,

    /// <summary>Taken out unfailed.</summary>
    Removed,
}

/// <summary>One part in one position. It is at risk over the ages (<see cref="EntryAge"/>, <see cref="Age"/>].</summary>
internal sealed class Life
{
    public required string Asset { get; init; }

    public required string Component { get; init; }

    public string? Position { get; init; }

    /// <summary>
    /// Tells this life from the others in its position: the id of the work order that began it, else its time; empty for a first life.
    /// </summary>
    public string Key { get; init; } = "";

    /// <summary>0 for the position's first life.</summary>
    public int Ordinal { get; init; }

    /// <summary>The asset's attributes.</summary>
    public required IReadOnlyDictionary<string, string> Attributes { get; init; }

    public DateTimeOffset? InstalledAt { get; set; }

    public DateTimeOffset? EndedAt { get; set; }

    /// <summary>The age at the asset's first reading, for a life that began before it; otherwise 0.</summary>
    public double EntryAge { get; set; }

    /// <summary>The age now, or at the end. NaN where the records do not tell it.</summary>
    public double Age { get; set; }

    /// <summary>The age at the last inspection, or 0.</summary>
    public double LastWorkingAge { get; set; }

    public LifeEnd End { get; set; }

    /// <summary>False for a life that ended before telemetry began, or whose asset has none. Only age models can learn from it.</summary>
    public bool IsMonitored { get; set; }

    public bool HasFailed => End is LifeEnd.Failed or LifeEnd.FoundFailed;

    /// <summary>Whether it was at risk for any known time. One that was not is set aside, and counted.</summary>
    public bool HasExposure => Age > EntryAge;
}

/// <summary>What a counter gained, with resets and glitches settled.</summary>
internal readonly record struct CounterGain(string Name, double Gain);

/// <summary>A closed period that lies wholly within one life.</summary>
/// <param name="Age">The life's age at the close: at the last reading of a counter clock, or at the period's end on the calendar.</param>
/// <param name="ClockGain">What the life aged since the snapshot before. It may be 0, and it covers any missing periods.</param>
/// <param name="Counters">Every counter of the fleet that the asset has reported so far, with its gain over the same stretch.</param>
internal sealed record LifePeriod(Snapshot Snapshot, double Age, double ClockGain, CounterGain[] Counters);

/// <summary>Is told of one life's progress, in order. Scoring and training each have one, so both see the same periods.</summary>
internal interface ILifeFollower
{
    /// <summary>The life has reached this age, which is no less than the one before.</summary>
    void Advance(double age);

    /// <summary>A period has closed. It is the caller's business to advance to its age first.</summary>
    void Close(LifePeriod period);
}
