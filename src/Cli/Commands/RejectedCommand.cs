using System.CommandLine;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands;

internal static class RejectedCommand
{
    public static Command Create()
    {
        var command = new Command("rejected", "List rejected records and dropped values, with their reasons.")
        {
            CommonOptions.Asset, CommonOptions.Limit, CommonOptions.Json,
        };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var fleet = StorageOptions.Open(parsed);
        var asset = parsed.GetValue(CommonOptions.Asset);
        var (rejected, total) = fleet.Store.Database.Read(
            session => (session.Rejected(asset, CommonOptions.RowLimit(parsed)), session.RejectedCount(asset)));
        if (parsed.GetValue(CommonOptions.Json))
        {
            Terminal.WriteJson(new { Rejected = rejected, Total = total });
            return;
        }

        if (total == 0)
        {
            Terminal.WriteLine("Nothing has been rejected.");
            return;
        }

        var table = new TextTable("From", "Line>", "Asset", "Set aside", "Reason");
        foreach (var record in rejected)
            table.Add(record.File ?? "scoring", record.Line is { } line ? $"{line}" : null, record.Asset, Words.Of(record.Scope), record.Reason);
        table.Write();
        Terminal.WriteLine();
        if (rejected.Count < total)
            Terminal.WriteLine($"The newest {rejected.Count:N0} of {total:N0} are shown; --limit 0 shows all.");
        Terminal.WriteLine("--json gives each record's own text, to mend and send again.");
    }
}
