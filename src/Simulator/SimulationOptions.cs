namespace Survival.Simulator;

/// <summary>What kind of world to simulate. The same options give the same records.</summary>
internal sealed record SimulationOptions
{
    public const int MostReadingsPerDay = 1440;
    public const int UsualDays = 1095;

    // A fixed date, so that a seed gives the same history whenever it is run.
    private static readonly DateTimeOffset EndOfHistory = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public int Assets { get; init; } = 60;

    public int Seed { get; init; } = 1;

    /// <summary>The midnight at which every truck enters service with new parts.</summary>
    public DateTimeOffset Start { get; init; } = new(2015, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>It changes what is seen of the trucks, not what happens to them.</summary>
    public int ReadingsPerDay { get; init; } = 3;

    public HazardKind Hazard { get; init; } = HazardKind.FollowsSignals;

    public HazardShift? Shift { get; init; }

    /// <summary>Whether the workshop replaces engines and final drives at a set age.</summary>
    public bool PlannedReplacements { get; init; } = true;

    /// <summary>Whether some readings come late or twice, and some work orders late.</summary>
    public bool Disorder { get; init; } = true;

    /// <summary>Starts the fleet this many days before 2025.</summary>
    public SimulationOptions WithHistory(int days) => this with { Start = EndOfHistory.AddDays(-days) };
}

/// <summary>What failures depend on.</summary>
internal enum HazardKind
{
    /// <summary>Engines wear with the work they do, final drives give warning, and alternators fail at random.</summary>
    FollowsSignals,

    /// <summary>The signals vary as usual but mean nothing: age alone decides.</summary>
    AgeOnly,

    /// <summary>Neither signals nor age mean anything, so no replacement before failure pays.</summary>
    Constant,
}

/// <summary>From the start of day <paramref name="FromDay"/>, counted from 0, every hazard is <paramref name="Multiplier"/> times as high.</summary>
internal sealed record HazardShift(int FromDay, double Multiplier);
