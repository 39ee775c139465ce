using System.CommandLine;
using Survival.Cli.Commands.Export;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Ingest;
using Survival.Models.Lives;
using Survival.Pipeline;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Option<string> Out = new("--out") { Description = "The folder to write to.", HelpName = "folder", Required = true };
    private static readonly Option<TableFormat?> Format = CommonOptions.Choice<TableFormat>("--format", "The format of the tables. [default: csv]");

    public static Command Create()
    {
        var command = new Command("export", "Write lives, snapshots, alerts and models in open formats.")
        {
            Out, Format, CommonOptions.AsOf, CommonOptions.Json,
        };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var fleet = StorageOptions.Open(parsed);
        var (folder, format) = (parsed.GetValue(Out)!, parsed.GetValue(Format) ?? TableFormat.Csv);
        if (folder.Length == 0)
            throw new UsageException("--out needs the name of a folder.");
        Directory.CreateDirectory(folder);
        var asOf = parsed.GetValue(CommonOptions.AsOf);
        var files = Terminal.WithProgress(progress => WriteHistory(fleet.Store, asOf ?? fleet.Store.DataTime(), folder, format, progress));
        var alerts = fleet.Store.Database.Read(session => session.Alerts(new AlertQuery())).Alerts.Where(alert => !(alert.Time > asOf));
        files.Add(Write(folder, "alerts", format, ExportTables.Alerts, alerts));
        files.AddRange(WriteModels(fleet.Store, folder, format));

        if (parsed.GetValue(CommonOptions.Json))
        {
            Terminal.WriteJson(new { Files = files });
            return;
        }

        var table = new TextTable("File", "Rows>");
        files.ForEach(file => table.Add(file.File, file.Rows is { } rows ? $"{rows:N0}" : null));
        table.Write();
    }

    /// <summary>One asset at a time, so that the fleet need not fit in memory.</summary>
    private static List<ExportedFile> WriteHistory(
        FleetStore store, DateTimeOffset now, string folder, TableFormat format, IProgress<WorkProgress> progress)
    {
        var history = store.History(now);
        var attributes = store.Database.Read(session =>
            history.Assets.SelectMany(asset => session.AssetRecord(asset)?.Attributes.Keys ?? []).Distinct().Order(StringComparer.Ordinal).ToList());
        using var lives = TableFile<Life>.Create(folder, "lives", format, ExportTables.Lives(history.Settings, attributes));
        using var snapshots = TableFile<SnapshotRow>.Create(folder, "snapshots", format, ExportTables.Snapshots(history.Settings));
        using var orders = TableFile<WorkOrder>.Create(folder, "work-orders", format, ExportTables.WorkOrders);
        foreach (var (index, name) in history.Assets.Index())
        {
            progress.Report(new WorkProgress($"Exporting {Words.Count(history.Assets.Count, "asset")}", (double)index / history.Assets.Count));
            var asset = history.Load(name);
            lives.Add(LifeHistory.Of(asset, history.Settings, now).Select(life => life.Life));
            snapshots.Add(SnapshotRow.Of(asset));
            orders.Add(
                asset.WorkOrders.OrderBy(order => order.Time).ThenBy(order => order.Component, StringComparer.Ordinal).ThenBy(order => order.Action));
        }

        return [lives.Finish(), snapshots.Finish(), orders.Finish()];
    }

    private static IEnumerable<ExportedFile> WriteModels(FleetStore store, string folder, TableFormat format)
    {
        var versions = store.Database.Read(session => session.ModelVersions());
        yield return Write(folder, "models", format, ExportTables.Models, versions);
        foreach (var fit in versions)
        {
            var (model, backtest) = store.Database.Read(session => (session.ModelJson(fit.Version)!, session.BacktestJson(fit.Version)!));
            Directory.CreateDirectory(Path.Combine(folder, "models"));
            yield return Write(Path.Combine(folder, "models", $"{fit.Version}.json"), model);
            yield return Write(Path.Combine(folder, "models", $"{fit.Version}.backtest.json"), backtest);
        }

        // Not fleet.yaml, which may be the user's own commented file.
        if (store.Fleet() is { } settings)
            yield return Write(Path.Combine(folder, "stored-fleet.yaml"), FleetFile.Write(settings));
    }

    private static ExportedFile Write<TRow>(string folder, string name, TableFormat format, Columns<TRow> columns, IEnumerable<TRow> rows)
    {
        using var file = TableFile<TRow>.Create(folder, name, format, columns);
        file.Add(rows);
        return file.Finish();
    }

    private static ExportedFile Write(string path, string text)
    {
        File.WriteAllText(path, text);
        return new ExportedFile(path, null);
    }
}
