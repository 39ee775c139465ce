using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Survey;

/// <param name="Coverage">The share of readings that have a value.</param>
internal sealed record SignalQuality(string Signal, SignalKind Kind, long Values, double Coverage, double Minimum, double Maximum, long NotFinite);

/// <param name="FailuresWithTelemetry">Those that a model of condition can learn from.</param>
internal sealed record ComponentQuality(string Component, int Failures, int Planned, int Other, int FailuresWithTelemetry);

/// <summary>What a set of files holds, and what in it would weaken the models. As JSON it is part of a dry run's report.</summary>
/// <param name="Assets">Those that any record names.</param>
internal sealed record DataQuality(
    int Assets,
    long Readings,
    DateTimeOffset? From,
    DateTimeOffset? To,
    double? GapSeconds,
    IReadOnlyList<SignalQuality> Signals,
    int EventCodes,
    IReadOnlyList<ComponentQuality> Components,
    IReadOnlyList<string> Concerns)
{
    private const int FewFailures = 10;

    public static DataQuality Of(DataSurvey data, FleetSettings? fleet)
    {
        var slack = TimeSpan.FromDays(7) + (2 * (data.Gap ?? TimeSpan.Zero));
        SignalKind KindOf(SignalSurvey signal) =>
            fleet is null && signal.LooksLikeCounter ? SignalKind.Counter : fleet?.Signals.GetValueOrDefault(signal.Name)?.Kind ?? default;
        var components = data.WorkOrders.GroupBy(order => order.Component).Select(orders =>
        {
            var (failures, planned) = (orders.Where(IsFailure).ToList(), orders.Count(order => order.Action == MaintenanceAction.Planned));
            var watched = failures.Count(order => data.Covers(order.Asset, order.Time, slack));
            return new ComponentQuality(orders.Key, failures.Count, planned, orders.Count() - failures.Count - planned, watched);
        }).OrderByDescending(component => component.Failures).ThenBy(component => component.Component, StringComparer.Ordinal).ToList();
        return new DataQuality(
            data.Reporting.Union(data.Listed.Keys).Union(data.WorkOrders.Select(order => order.Asset)).Count(),
            data.Readings,
            data.Span?.From,
            data.Span?.To,
            data.Gap?.TotalSeconds,
            [.. data.Signals.Values.Select(signal => new SignalQuality(
                signal.Name, KindOf(signal), signal.Count, Math.Min(1, (double)signal.Count / data.Readings), signal.Minimum, signal.Maximum,
                    signal.NotFinite))],
            data.EventCodes.Count,
            components,
            [.. AssetConcerns(data), .. ComponentConcerns(data, components), .. SignalConcerns(data, fleet, KindOf)]);
    }

    public static bool IsFailure(WorkOrder order) => order.Action is MaintenanceAction.Failure or MaintenanceAction.FoundFailed;

    public static string Roughly(TimeSpan length) => length switch
    {
        { TotalHours: >= 36 } => Words.Count((long)Math.Round(length.TotalDays), "day"),
        { TotalMinutes: >= 55 } => Words.Count((long)Math.Round(length.TotalHours), "hour"),
        { TotalSeconds: >= 55 } => Words.Count((long)Math.Round(length.TotalMinutes), "minute"),
        _ => $"{Words.Number(length.TotalSeconds)} s",
    };

    private static IEnumerable<string> AssetConcerns(DataSurvey data)
    {
        var unmatched = data.WorkOrders.Select(order => order.Asset).Except(data.Reporting).Order(StringComparer.Ordinal).ToList();
        if (data.Readings == 0 || unmatched.Count == 0)
            yield break;
        static string Loosely(string asset) => Spelling.Key(asset).TrimStart('0');
        var reporting = data.Reporting.ToLookup(Loosely);
        var alike = unmatched.FirstOrDefault(asset => reporting.Contains(Loosely(asset)));
        yield return $"{Words.Count(unmatched.Count, "asset has", "assets have")} work orders but no telemetry: {Spelling.List(unmatched, 5)}." +
            (alike is null ? "" : $" Is '{alike}' the same as '{reporting[Loosely(alike)].First()}'? Names must match exactly.");
    }

    private static IEnumerable<string> ComponentConcerns(DataSurvey data, List<ComponentQuality> components)
    {
        if (components.Where(component => component.Failures < FewFailures).Select(component => component.Component).ToList() is [_, ..] few)
            yield return $"Fewer than {FewFailures} failures, which is little to learn from: {Spelling.List(few)}.";
        var unwatched = components.Where(component => data.Readings > 0 && 2 * component.FailuresWithTelemetry < component.Failures);
        if (unwatched.Select(component => component.Component).ToList() is [_, ..] early)
            yield return $"Most failures lie outside the telemetry's dates, so only their ages count: {Spelling.List(early)}.";
    }

    private static IEnumerable<string> SignalConcerns(DataSurvey data, FleetSettings? fleet, Func<SignalSurvey, SignalKind> kindOf)
    {
        var used = data.Signals.Values.Where(signal => kindOf(signal) != SignalKind.Ignore).ToList();
        if (used.Where(signal => signal.IsConstant).Select(signal => signal.Name).ToList() is [_, ..] constant)
            yield return $"Constant, so of no use to a model: {Spelling.List(constant)}.";
        if (used.Where(signal => kindOf(signal) == SignalKind.Gauge && signal.LooksLikeCounter).Select(signal => signal.Name)
            .ToList() is [_, ..] totals)
            yield return $"These look like running totals, but the fleet file does not say `kind: counter`: {Spelling.List(totals)}.";
        foreach (var counter in used.Where(signal => kindOf(signal) == SignalKind.Counter && signal.Falls > 0))
        {
            yield return $"The counter {counter.Name} falls at {Words.Percent((double)counter.Falls / counter.Steps.Count)} of the steps sampled. " +
                (counter.Rises < 3 * counter.Falls ? "Is it a gauge?" : "Slips are set aside, and resets are bridged.");
        }

        var clocks = fleet?.Components.Values.Select(component => component.Clock).Except([ComponentSettings.Calendar, .. data.Signals.Keys]) ?? [];
        foreach (var clock in data.Readings > 0 ? clocks : [])
            yield return $"The telemetry has no {clock}, which is a clock. If a column holds it, pass --map {clock}=COLUMN.";
    }
}
