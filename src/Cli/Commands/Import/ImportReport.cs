using System.Text.Json;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Survey;

namespace Survival.Cli.Commands.Import;

/// <summary>What an import did, or would do.</summary>
/// <param name="quality">Given for a dry run.</param>
internal sealed class ImportReport(Tally tally, DataQuality? quality)
{
    private const int ReasonsShown = 10;
    private const int RowsShown = 40;

    public void WriteJson()
    {
        Warn();
        var report = JsonSerializer.SerializeToNode(tally, Json.Options)!;
        if (quality is not null)
            (report["dryRun"], report["quality"]) = (true, JsonSerializer.SerializeToNode(quality, Json.Options));
        Terminal.WriteJson(report);
    }

    /// <param name="onlyFleetFile">The fleet file, if it was all that there was to import.</param>
    public void Write(string? onlyFleetFile)
    {
        Warn();
        if (onlyFleetFile is not null)
        {
            Terminal.WriteLine(quality is null
                ? $"Stored {onlyFleetFile}. Its costs and components count from the next refit."
                : $"{onlyFleetFile} is valid.");
            return;
        }

        if (quality is not null)
            WriteQuality(quality);
        var dropped = tally.DroppedValues > 0 ? $" {Words.Count(tally.DroppedValues, "value")} set aside from rows that were kept." : "";
        var rehearsal = quality is null ? "" : "Dry run, so nothing is stored: ";
        Terminal.WriteLine($"{rehearsal}{tally.Accepted:N0} accepted, {tally.Repeated:N0} repeated, {tally.Rejected:N0} rejected.{dropped}");
        foreach (var same in tally.Reasons.GroupBy(reason => (reason.File, reason.Reason)).Take(ReasonsShown))
        {
            var lines = same.Select(reason => reason.Line).OfType<long>().ToList();
            var place = same.Key.File + (lines.Count == 0 ? "" : $", line {lines[0]}")
                + (lines.Count > 1 ? $" (also {string.Join(", ", lines.Skip(1))})" : "");
            Terminal.WriteLine(same.Key.File is null ? $"  {same.Key.Reason}" : $"  {place}: {same.Key.Reason}");
        }

        if (tally.Rejected + tally.DroppedValues > ReasonsShown && quality is null)
            Terminal.WriteLine("  `survival rejected` lists them all.");
    }

    private static void WriteQuality(DataQuality quality)
    {
        var pace = quality.GapSeconds is { } gap ? $", about every {DataQuality.Roughly(TimeSpan.FromSeconds(gap))}" : "";
        var span = quality.Readings == 0 ? "" : $" from {Words.Time(quality.From)} to {Words.Time(quality.To)} UTC{pace}";
        var events = quality.EventCodes == 0 ? "" : $", with {Words.Count(quality.EventCodes, "event code")}";
        Terminal.WriteLine($"{Words.Count(quality.Assets, "asset")}; {Words.Count(quality.Readings, "reading")}{span}{events}.");
        WriteTable(["Signal", "Kind", "Values>", "In readings>", "Lowest>", "Highest>", "Not finite>"], quality.Signals, signal =>
        [
            signal.Signal, Words.Of(signal.Kind), $"{signal.Values:N0}", Words.Percent(signal.Coverage),
            Words.Number(signal.Minimum), Words.Number(signal.Maximum), $"{signal.NotFinite:N0}",
        ]);
        WriteTable(["Component", "Failures>", "With telemetry>", "Planned>", "Other>"], quality.Components, component =>
            [component.Component, $"{component.Failures:N0}", $"{component.FailuresWithTelemetry:N0}", $"{component.Planned:N0}",
                $"{component.Other:N0}"]);
        Terminal.WriteLine();
        foreach (var concern in quality.Concerns)
            Terminal.WriteLine($"- {concern}");
    }

    private static void WriteTable<T>(string[] headings, IReadOnlyList<T> rows, Func<T, string[]> cells)
    {
        if (rows.Count == 0)
            return;
        var table = new TextTable(headings);
        foreach (var row in rows.Take(RowsShown))
            table.Add(cells(row));
        Terminal.WriteLine();
        table.Write();
        if (rows.Count > RowsShown)
            Terminal.WriteLine($"… and {rows.Count - RowsShown:N0} more, which --json lists.");
    }

    private void Warn()
    {
        foreach (var warning in tally.Warnings)
            Terminal.Warn(warning);
    }
}
