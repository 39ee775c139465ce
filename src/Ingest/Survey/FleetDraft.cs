using Survival.Contracts;
using Survival.Core;
using Survival.Ingest.Fleet;

namespace Survival.Ingest.Survey;

/// <summary>A fleet file drawn from the data, with the reason for each guess beside it. It is valid as it stands.</summary>
internal sealed class FleetDraft
{
    private const int PeriodsInLife = 30;

    private const string Preamble =
        "# Drafted by `survival init`. The costs are yours to fill in; the rest is a guess from the data, so look it over.\n" +
        "# Store it with `survival import --fleet FILE`. All but the period can be changed later.\n";

    private static readonly TimeSpan[] Periods = [.. new[] { 1440, 360, 60, 15, 1 }.Select(minutes => TimeSpan.FromMinutes(minutes))];
    private readonly Dictionary<string, string> _comments = new() { ["timeZone"] = "for times written without a zone" };

    /// <param name="given">The time zone and mappings that the data was read with.</param>
    /// <param name="known">The settings of a signal whose format fixes them, or null.</param>
    public FleetDraft(DataSurvey data, FleetSettings given, Func<string, SignalSettings?> known)
    {
        var counters = data.Signals.Values.Where(signal =>
            known(signal.Name) is { } settings ? settings.Kind == SignalKind.Counter : signal.LooksLikeCounter).ToList();
        var conditions = LikelyConditions.Among([.. data.Signals.Values.Except(counters)]);
        Settings = given with
        {
            Period = Period(data),
            Signals = data.Signals.Values.OrderBy(signal => !counters.Contains(signal)).ToDictionary(
                signal => signal.Name, signal =>
                    Signal(signal, counters.Contains(signal), conditions.GetValueOrDefault(signal.Name), known(signal.Name))),
            Components = data.WorkOrders.GroupBy(order => order.Component).OrderByDescending(orders => orders.Count(DataQuality.IsFailure))
                .ThenBy(orders => orders.Key, StringComparer.Ordinal)
                    .ToDictionary(orders => orders.Key, orders => Component(orders.Key, [.. orders], counters)),
        };
        _comments["mappings"] = "the flags that these files were read with";
    }

    public FleetSettings Settings { get; }

    public string Yaml => Preamble + FleetWriter.Write(Settings, _comments.GetValueOrDefault) + (Settings.Components.Count > 0 ? "" :
        "# The data has no work orders. List the parts that you replace, like this:\n# components:\n#   engine: { costs: { planned: 1, failure: " +
            "10 } }\n");

    /// <summary>A day, unless lives are so short and readings so frequent that it would hide the wear.</summary>
    private TimeSpan Period(DataSurvey data)
    {
        var lives = data.WorkOrders.Where(order => order.Action != MaintenanceAction.Inspected)
            .GroupBy(order => (order.Asset, order.Component, order.Position))
            .Select(slot => slot.Select(order => order.Time).Distinct().Order().ToList())
            .SelectMany(times => times.Zip(times.Skip(1), (start, end) => (end - start).TotalDays));
        var days = DataSurvey.Median(lives) ?? (data.Span is var (from, to) && data.WorkOrders.Count > 0 ? (to - from).TotalDays : PeriodsInLife);
        var fitting = Periods.Where(period => period == Periods[0] || period >= 0.9 * data.Gap).ToList();
        _comments["period"] = "snapshot length" + (data.Gap is { } gap ? $"; readings come about every {DataQuality.Roughly(gap)}" : "");
        return fitting.FirstOrDefault(period => PeriodsInLife * period.TotalDays <= days, fitting[^1]);
    }

    private SignalSettings Signal(SignalSurvey signal, bool isCounter, string? condition, SignalSettings? known)
    {
        var span = $"{Words.Number(signal.Minimum)} to {Words.Number(signal.Maximum)}";
        _comments[$"signals.{signal.Name}"] = isCounter ? $"a running total, {span}"
            : condition is not null ? $"{span}; {condition}"
            : signal.IsConstant ? $"always {Words.Number(signal.Minimum)}"
            : span;
        if (!isCounter)
            return (known ?? new SignalSettings()) with { Condition = condition is not null };
        return known ?? (LikelyClock.IsHourMeter(signal)
            ? new SignalSettings { Kind = SignalKind.Counter, Unit = "h", MaxPerHour = 1 }
            : new SignalSettings { Kind = SignalKind.Counter });
    }

    private ComponentSettings Component(string name, List<WorkOrder> orders, List<SignalSurvey> counters)
    {
        var (clock, why) = LikelyClock.Of(orders, counters);
        var planned = orders.Count(order => order.Action == MaintenanceAction.Planned);
        _comments[$"components.{name}"] =
            $"{Words.Count(orders.Count(DataQuality.IsFailure), "failure")}, {Words.Count(planned, "planned replacement")}";
        _comments[$"components.{name}.clock"] = why;
        _comments[$"components.{name}.costs"] = "FILL IN your own costs: these are placeholders, and their ratio decides when to replace";
        _comments[$"components.{name}.leadTime"] = $"{(clock == ComponentSettings.Calendar ? "days" : clock)} from an alert to the replacement";
        return new ComponentSettings
        {
            Clock = clock,
            Costs = new Costs(1, 10),
            Positions = [.. orders.Select(order => order.Position).OfType<string>().Distinct().Order(StringComparer.Ordinal)],
        };
    }
}
