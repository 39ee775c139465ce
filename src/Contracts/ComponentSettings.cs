namespace Survival.Contracts;

/// <summary>A kind of replaceable part.</summary>
public sealed record ComponentSettings
{
    /// <summary>The clock that counts days.</summary>
    public const string Calendar = "calendar";

    /// <summary>The counter that the part ages by, or <see cref="Calendar"/>.</summary>
    public string Clock { get; init; } = Calendar;

    /// <summary>What a replacement costs.</summary>
    public required Costs Costs { get; init; }

    /// <summary>Clock units from an alert to the replacement.</summary>
    public double LeadTime { get; init; }

    /// <summary>How many clock units ahead of due to raise <c>replacement-upcoming</c>.</summary>
    public double? WarnAhead { get; init; }

    /// <summary>A vendor's or legal limit on age. It needs no model.</summary>
    public double? MaxAge { get; init; }

    /// <summary>The model to fit, or <c>auto</c> for the one that costs least.</summary>
    public string Model { get; init; } = "auto";

    /// <summary>The signals and event codes that the models may use; null for all.</summary>
    public IReadOnlyList<string>? Signals { get; init; }

    /// <summary>The assets that have this part: for each attribute named, one of its values must match.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> AppliesTo { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>The places on an asset that each hold one such part.</summary>
    public IReadOnlyList<string> Positions { get; init; } = [];
}

/// <summary>The price of a replacement, in any one currency.</summary>
/// <param name="Planned">Parts and labour before a failure.</param>
/// <param name="Failure">Parts and labour after a failure.</param>
public sealed record Costs(double Planned, double Failure)
{
    /// <summary>The loss for each hour that the asset stands.</summary>
    public double DowntimePerHour { get; init; }

    /// <summary>Hours that a planned replacement takes.</summary>
    public double PlannedDowntimeHours { get; init; }

    /// <summary>Hours that a failure takes to repair.</summary>
    public double FailureDowntimeHours { get; init; }

    /// <summary>A planned replacement with its downtime.</summary>
    public double PlannedTotal => Planned + (DowntimePerHour * PlannedDowntimeHours);

    /// <summary>A failure with its downtime.</summary>
    public double FailureTotal => Failure + (DowntimePerHour * FailureDowntimeHours);
}
