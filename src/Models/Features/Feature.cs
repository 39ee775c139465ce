namespace Survival.Models.Features;

internal enum FeatureKind
{
    Age,

    /// <summary>Clock units gained in a period.</summary>
    Pace,

    /// <summary>A total over the life so far: a counter's gain, a gauge's integral or time in a bin, an event's count.</summary>
    Usage,

    /// <summary>Such a total per clock unit.</summary>
    UsageRate,

    /// <summary>A counter's recent gain per clock unit. The variant is the smoothing length in periods.</summary>
    Duty,

    /// <summary>The number of periods in which a counter passed a high rate. Variant 0 has the fleet file's rate; 1 has a lower one.</summary>
    HighDutyCount,

    /// <summary>That number as a share of all periods, with the same variants.</summary>
    HighDutyShare,

    /// <summary>A gauge's recent level, trend or spread.</summary>
    Condition,

    /// <summary>An event's recent count a period. The variant is the half-life in periods.</summary>
    EventRate,

    Attribute,
}

/// <summary>What one column of the features means.</summary>
/// <param name="Signal">The signal, event code or attribute. It is null for age, pace and the health indices, which blend all gauges.</param>
/// <param name="Measure">Tells a signal's features apart.</param>
internal readonly record struct Feature(string? Signal, FeatureKind Kind, string Measure, int Variant = 0);
