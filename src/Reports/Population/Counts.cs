using Survival.Core;

namespace Survival.Reports.Population;

/// <summary>Where a table's rows went.</summary>
/// <param name="NoExposure">Rows whose entry equals their exit.</param>
/// <param name="Incomplete">Rows without a time, an event or an entry.</param>
internal sealed record RowCounts(int Used, int NoExposure, int Incomplete)
{
    public int Read => Used + NoExposure + Incomplete;

    public override string ToString() => $"{Words.Count(Read, "row")} read: " + LifeCounts.List(
        (Used, "used"), (NoExposure, "set aside because entry equals exit"), (Incomplete, "set aside as incomplete")) + ".";
}

/// <summary>Where one component's records went. Every life is in exactly one of the counts after <see cref="Lives"/>.</summary>
internal sealed class LifeCounts
{
    /// <summary>False for a component that only work orders name, which ages by the calendar.</summary>
    public required bool InFleetFile { get; init; }

    public int WorkOrders { get; set; }

    /// <summary>Those on assets that the fleet file says lack the component.</summary>
    public int WorkOrdersNotApplicable { get; set; }

    public int Lives => Failed + FoundFailed + Planned + Removed + Running + UnknownAge + NoExposure + LaterLives;

    public int Failed { get; set; }

    public int FoundFailed { get; set; }

    public int Planned { get; set; }

    public int Removed { get; set; }

    public int Running { get; set; }

    public int UnknownAge { get; set; }

    public int NoExposure { get; set; }

    /// <summary>Left out because only first lives were asked for.</summary>
    public int LaterLives { get; set; }

    public static string List(params (int Count, string What)[] counts) =>
        string.Join(", ", counts.Where(count => count.Count > 0).Select(count => $"{Words.Number(count.Count)} {count.What}").DefaultIfEmpty("none"));

    public override string ToString()
    {
        var used = List(
            (Failed, "failed"), (FoundFailed, "found failed"), (Planned, "replaced as planned"), (Removed, "removed"), (Running, "still running"));
        var aside = List((UnknownAge, "of unknown age"), (NoExposure, "without exposure"), (LaterLives, "after the first in their position"));
        return $"{Words.Count(Lives, "life", "lives")} from {Words.Count(WorkOrders, "work order")}. Used: {used}."
            + (UnknownAge + NoExposure + LaterLives > 0 ? $" Set aside: {aside}." : "")
            + (WorkOrdersNotApplicable > 0
                ? $" Not used: {Words.Count(WorkOrdersNotApplicable, "work order")} on assets to which the component does not apply."
                : "");
    }
}
