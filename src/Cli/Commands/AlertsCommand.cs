using System.CommandLine;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands;

internal static class AlertsCommand
{
    private static readonly Option<AlertStatus?> Status = CommonOptions.Choice<AlertStatus>("--status", "Only alerts with this status.");

    public static Command Create()
    {
        var command = new Command("alerts", "List alerts, newest first.")
        {
            CommonOptions.Asset, CommonOptions.Component, Status, CommonOptions.Limit, CommonOptions.AsOf, CommonOptions.Json,
        };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var fleet = StorageOptions.Open(parsed);
        var query =
            new AlertQuery { Asset = fleet.AssetNamedIn(parsed), Component = fleet.ComponentNamedIn(parsed), Status = parsed.GetValue(Status) };
        var asOf = parsed.GetValue(CommonOptions.AsOf);
        var alerts = Terminal.WithProgress(progress =>
        {
            fleet.Pipeline.CatchUp(fleet.Store.DataTime(), progress);
            return fleet.Store.Database.Read(session => session.Alerts(query)).Alerts.Where(alert => !(alert.Time > asOf)).ToList();
        });

        var shown = alerts.Take(CommonOptions.RowLimit(parsed)).ToList();
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { Alerts = shown });
        else
            Print(shown, alerts.Count, fleet.Store.Fleet());
    }

    private static void Print(List<Alert> shown, int total, FleetSettings? settings)
    {
        if (total == 0)
        {
            Terminal.WriteLine("No alerts.");
            return;
        }

        var table = new TextTable("Raised (UTC)", "Kind", "Asset", "Component", "Trigger", "Age>", "Status", "Top reason");
        foreach (var alert in shown)
        {
            table.Add(
                alert.Status == AlertStatus.Cleared ? null : LifeText.Colour(alert.State), Words.Time(alert.Time), Words.Of(alert.Kind), alert.Asset,
                LifeText.Part(alert), Words.Of(alert.Trigger), LifeText.Age(alert, settings), Words.Of(alert.Status), LifeText.TopReason(alert));
        }

        table.Write();
        if (shown.Count < total)
            Terminal.WriteLine($"\nThe newest {shown.Count:N0} of {total:N0} are shown; --limit 0 shows all.");
    }
}
