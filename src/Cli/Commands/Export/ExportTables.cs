using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;
using Survival.Models.Lives;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands.Export;

/// <summary>One signal or event code of one snapshot.</summary>
internal readonly record struct SnapshotRow(string Asset, long Period, SignalSummary Summary)
{
    public static IEnumerable<SnapshotRow> Of(AssetHistory history) => history.Snapshots.SelectMany(snapshot =>
        snapshot.Summaries.ToArray().Select(summary => new SnapshotRow(history.Asset, snapshot.Period, summary)));
}

/// <summary>The columns of each exported table. Users' scripts depend on these names: add to them, and rename none.</summary>
internal static class ExportTables
{
    public static Columns<WorkOrder> WorkOrders => new Columns<WorkOrder>()
        .Text("asset", order => order.Asset).Text("component", order => order.Component).Time("time", order => order.Time)
        .Text("action", order => Words.Of(order.Action)).Number("meter", order => order.Meter).Text("id", order => order.Id)
        .Text("position", order => order.Position);

    public static Columns<Alert> Alerts => new Columns<Alert>()
        .Text("id", alert => alert.Id).Time("time", alert => alert.Time).Text("kind", alert => Words.Of(alert.Kind))
        .Text("trigger", alert => Words.Of(alert.Trigger)).Text("status", alert => Words.Of(alert.Status))
        .Text("asset", alert => alert.Asset).Text("component", alert => alert.Component).Text("position", alert => alert.Position)
        .Time("installedAt", alert => alert.InstalledAt).Number("age", alert => alert.Age).Text("clock", alert => alert.Clock)
        .Number("hazardRate", alert => alert.HazardRate).Number("cumulativeHazard", alert => alert.CumulativeHazard)
        .Number("vitalSign", alert => alert.VitalSign).Number("wear", alert => alert.Wear)
        .Number("remainingP10", alert => alert.RemainingLife?.P10).Number("remainingP50", alert => alert.RemainingLife?.P50)
        .Number("remainingP90", alert => alert.RemainingLife?.P90).Text("topReason", alert => alert.Reasons is [var top, ..] ? top.Text : null)
        .Text("model", alert => alert.Model).Whole("modelVersion", alert => alert.ModelVersion);

    public static Columns<ModelVersion> Models => new Columns<ModelVersion>()
        .Whole("version", fit => fit.Version).Text("component", fit => fit.Component).Text("model", fit => fit.Model)
        .Time("createdAt", fit => fit.CreatedAt).Time("dataUntil", fit => fit.DataUntil).Whole("serving", fit => fit.Serving ? 1 : 0)
        .Text("heldBecause", fit => fit.HeldBecause);

    /// <summary>Its entry, time and event are those of R's Surv(entry, time, event) and of `analyze`.</summary>
    public static Columns<Life> Lives(FleetSettings fleet, IEnumerable<string> attributes)
    {
        var columns = new Columns<Life>()
            .Text("asset", life => life.Asset).Text("component", life => life.Component).Text("position", life => life.Position)
            .Whole("ordinal", life => life.Ordinal + 1).Time("installedAt", life => life.InstalledAt).Time("endedAt", life => life.EndedAt)
            .Text("clock", life => fleet.Components[life.Component].Clock).Number("entry", life => life.EntryAge).Number("time", life => life.Age)
            .Whole("event", life => life.HasFailed ? 1 : 0).Text("end", life => Words.Of(life.End))
            .Number("lastWorkingAge", life => life.End == LifeEnd.FoundFailed ? life.LastWorkingAge : null)
            .Whole("monitored", life => life.IsMonitored ? 1 : 0);
        foreach (var attribute in attributes)
        {
            var name = attribute;
            while (columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                name = "attribute_" + name;
            columns.Text(name, life => life.Attributes.GetValueOrDefault(attribute));
        }

        return columns;
    }

    public static Columns<SnapshotRow> Snapshots(FleetSettings fleet)
    {
        static Func<SnapshotRow, double?> OfSignal(Func<SignalSummary, double> figure) => row => row.Summary.IsEvent ? null : figure(row.Summary);
        return new Columns<SnapshotRow>()
            .Text("asset", row => row.Asset).Time("periodStart", row => Ticks.ToTime(Ticks.StartOf(row.Period, fleet.Period)))
            .Text("signal", row => row.Summary.Name)
            .Text("kind", row =>
                row.Summary.IsEvent ? "event" : Words.Of(fleet.Signals.GetValueOrDefault(row.Summary.Name)?.Kind ?? SignalKind.Gauge))
            .Whole("count", row => row.Summary.IsEvent ? (long)row.Summary.Sum : row.Summary.Count)
            .Number("mean", OfSignal(summary => summary.Mean)).Number("spread", OfSignal(summary => summary.Spread))
            .Number("minimum", OfSignal(summary => summary.Minimum.Value)).Number("maximum", OfSignal(summary => summary.Maximum.Value))
            .Number("first", OfSignal(summary => summary.First.Value)).Time("firstTime", row => Ticks.ToTime(row.Summary.First.Time))
            .Number("last", OfSignal(summary => summary.Last.Value)).Time("lastTime", row => Ticks.ToTime(row.Summary.Last.Time))
            .Text("binEdges", row => Spaced(row.Summary.BinEdges))
            .Text("binCounts", row => row.Summary.BinEdges.IsEmpty ? null : Spaced(row.Summary.BinCounts));
    }

    private static string? Spaced<T>(ReadOnlySpan<T> numbers)
        where T : IFormattable =>
            numbers.IsEmpty ? null : $"[{string.Join(' ', numbers.ToArray().Select(number => number.ToString(null, CultureInfo.InvariantCulture)))}]";
}
