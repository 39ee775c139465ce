using Survival.Contracts;
using Survival.Core;
using Survival.Models.Lives;

namespace Survival.Refit.Forecasts;

/// <summary>How fast an asset runs a component's clock.</summary>
internal static class UsePace
{
    // Long enough to average out shifts and workshop visits, and short enough to follow a change of duty.
    private static readonly TimeSpan Recent = TimeSpan.FromDays(90);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromDays(366);

    /// <summary>Clock units a day, from recent telemetry or else from work orders' meters; null where neither tells it.</summary>
    /// <param name="lives">The asset's lives of the component.</param>
    public static double? Of(AssetHistory asset, string component, FleetSettings fleet, IEnumerable<LifeHistory> lives)
    {
        if (fleet.Components[component].Clock == ComponentSettings.Calendar)
            return 1;

        var (gain, ticks) = (0.0, 0L);
        foreach (var periods in lives.Select(life => life.Periods))
        {
            for (var i = periods.Count - 1; i > 0 && periods[i].Snapshot.LastTime >= asset.Snapshots[^1].LastTime - Recent.Ticks; i--)
                (gain, ticks) = (gain + periods[i].Age - periods[i - 1].Age, ticks + periods[i].Snapshot.LastTime - periods[i - 1].Snapshot.LastTime);
        }

        if (ticks > 0)
            return gain / Ticks.ToDays(ticks);
        var meters = Meters(asset, component);
        return meters is [var first, .., var last] && last.Time > first.Time && last.Meter > first.Meter
            ? (last.Meter - first.Meter) / (last.Time - first.Time).TotalDays
            : null;
    }

    /// <summary>Days for which a life without telemetry has run since its counter clock was last written down.</summary>
    public static double DaysUnread(AssetHistory asset, Life life, FleetSettings fleet, DateTimeOffset now) =>
        life.IsMonitored || fleet.Components[life.Component].Clock == ComponentSettings.Calendar
            || Meters(asset, life.Component) is not [.., var last]
            ? 0
            : Math.Max(0, (now - last.Time).TotalDays);

    /// <summary>
    /// An asset that has been silent for over a year has most likely been sold or scrapped without a work order to say so. A shorter silence
    /// may be a broken modem or an idle season, and its parts will still be needed.
    /// </summary>
    public static bool IsOutOfService(AssetHistory asset, DateTimeOffset now)
    {
        if (asset.Snapshots is not [.., var last])
            return false;
        var usualGap = (last.LastTime - asset.Snapshots[0].LastTime) / Math.Max(1, asset.Snapshots.Count - 1);
        var lastSign = asset.WorkOrders.Select(order => order.Time.UtcTicks).Append(last.LastTime).Max();
        return now.UtcTicks - lastSign > Math.Max(LongestSilence.Ticks, 3 * usualGap);
    }

    private static List<(DateTimeOffset Time, double Meter)> Meters(AssetHistory asset, string component)
    {
        var meters = asset.WorkOrders.Where(order => order.Component == component && order.Meter is not null)
            .Select(order => (order.Time, order.Meter!.Value));
        return [.. (asset.Record.InService is { } start ? meters.Append((start, 0)) : meters).Order()];
    }
}
