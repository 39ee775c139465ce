using System.Text.Json.Serialization;

namespace Survival.Contracts;

/// <summary>What a signal is.</summary>
public sealed record SignalSettings
{
    /// <summary>A level, a running total, or not wanted.</summary>
    public SignalKind Kind { get; init; }

    /// <summary>Shown beside values.</summary>
    public string? Unit { get; init; }

    /// <summary>The most that a counter can gain in an hour.</summary>
    public double? MaxPerHour { get; init; }

    /// <summary>The gain per clock unit above which a counter shows heavy duty.</summary>
    public double? HighRate { get; init; }

    /// <summary>Values outside it are dropped and counted.</summary>
    public SignalRange? Range { get; init; }

    /// <summary>Ascending histogram edges. A value on an edge counts in the bin above it.</summary>
    public IReadOnlyList<double> Bins { get; init; } = [];

    /// <summary>Whether this is an operating condition, against which the other gauges are judged.</summary>
    public bool Condition { get; init; }
}

/// <summary>The values that a signal can truly take, both ends included.</summary>
/// <param name="Minimum">The lowest.</param>
/// <param name="Maximum">The highest.</param>
public sealed record SignalRange(double Minimum, double Maximum);

/// <summary>How a signal's values are to be read.</summary>
[JsonConverter(typeof(KebabCaseConverter<SignalKind>))]
public enum SignalKind
{
    /// <summary>A level, such as a temperature.</summary>
    Gauge,

    /// <summary>A running total, such as fuel used.</summary>
    Counter,

    /// <summary>Not used by any model.</summary>
    Ignore,
}
