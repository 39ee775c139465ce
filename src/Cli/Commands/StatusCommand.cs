using System.CommandLine;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands;

internal static class StatusCommand
{
    private static readonly Option<LifeState?> State = CommonOptions.Choice<LifeState>("--state", "Only lives in this state.");
    private static readonly Option<string> Csv = new("--csv") { Description = "Also write every matching life to this file.", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("status", "List running lives, most urgent first.")
        {
            CommonOptions.Asset, CommonOptions.Component, State, CommonOptions.Limit, CommonOptions.AsOf, Csv, CommonOptions.Json,
        };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var fleet = StorageOptions.Open(parsed);
        var asOf = parsed.GetValue(CommonOptions.AsOf);
        var query = new LifeQuery(asOf ?? fleet.Store.DataTime())
        {
            Asset = fleet.AssetNamedIn(parsed),
            Component = fleet.ComponentNamedIn(parsed),
            State = parsed.GetValue(State),
        };
        var lives = asOf is null ? Stored(fleet, query) : Past(fleet, query);

        if (parsed.GetValue(Csv) is { } file)
            File.WriteAllLines(file, LifeCsv.Lines(lives));
        var shown = lives.Take(CommonOptions.RowLimit(parsed)).ToList();
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { Lives = shown });
        else
            Print(shown, lives, query.Now, fleet.Store.Fleet());
    }

    private static IReadOnlyList<LifeStatus> Stored(OpenFleet fleet, LifeQuery query) => Terminal.WithProgress(progress =>
    {
        fleet.Pipeline.CatchUp(query.Now, progress);
        return fleet.Store.Database.Read(session => session.Lives(query)).Lives;
    });

    private static List<LifeStatus> Past(OpenFleet fleet, LifeQuery query) => PastScores.At(fleet.Store, query.Now, query.Asset)
        .FindAll(life => life.Component == (query.Component ?? life.Component) && life.State == (query.State ?? life.State));

    private static void Print(List<LifeStatus> shown, IReadOnlyList<LifeStatus> all, DateTimeOffset now, FleetSettings? settings)
    {
        if (settings is not { Components.Count: > 0 })
        {
            Terminal.WriteLine("No components are known. Store a fleet file with `survival import --fleet fleet.yaml`.");
            return;
        }

        if (all.Count == 0)
        {
            Terminal.WriteLine($"No running lives match as of {Words.Time(now)} UTC.");
            return;
        }

        var table = new TextTable("Asset", "Component", "State", "Age>", "Wear>", "Vital sign>", "Life left (p10 to p90)", "Top reason");
        foreach (var life in shown)
        {
            table.Add(
                LifeText.Colour(life.State), life.Asset, LifeText.Part(life), Words.Of(life.State), LifeText.Age(life, settings),
                Words.Percent(life.Wear),
                Words.Percent(life.VitalSign), LifeText.Remaining(life), LifeText.TopReason(life));
        }

        table.Write();
        var counts =
            all.CountBy(life => life.State).OrderBy(count => count.Key != LifeState.Due).Select(count => $"{count.Value:N0} {Words.Of(count.Key)}");
        Terminal.WriteLine();
        Terminal.WriteLine($"{Words.Count(all.Count, "life", "lives")} as of {Words.Time(now)} UTC: {string.Join(", ", counts)}.");
        if (shown.Count < all.Count)
            Terminal.WriteLine($"The first {shown.Count:N0} are shown; --limit 0 shows all.");
        if (all.Where(life => life.Model is null).Select(life => life.Component).Distinct().ToList() is { Count: > 0 } unscored)
            Terminal.WriteLine($"No model yet for {string.Join(", ", unscored)}. Run `survival refit`.");
    }
}
