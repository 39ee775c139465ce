namespace Survival.Core.Records;

/// <summary>What turned out to be odd about a stored record once its neighbours were known.</summary>
internal enum FindingKind
{
    /// <summary>A counter was replaced, reset or wrapped. Usage goes on from the new value.</summary>
    MeterReset,

    /// <summary>A counter's value that the readings around it contradict. It was set aside.</summary>
    Glitch,

    /// <summary>A counter gained more than it can. The value was set aside.</summary>
    ImpossibleGain,

    /// <summary>Readings dated decades before the asset's others. They were set aside.</summary>
    Misdated,

    /// <summary>A work order's meter that the telemetry rules out. The telemetry's value was used.</summary>
    MeterContradicted,
}

/// <param name="Time">UTC ticks of the record.</param>
/// <param name="Signal">The counter concerned, or empty.</param>
/// <param name="Readings">How many readings it concerns.</param>
internal sealed record Finding(long Time, string Signal, FindingKind Kind, string Reason, long Readings = 1);
