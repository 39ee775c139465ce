using System.CommandLine;
using System.Text.Json.Nodes;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands;

internal static class ModelsCommand
{
    private static readonly Option<int?> Promote = new("--promote")
    {
        Description = "Make this version the one that serves its component, and rescore. An older version rolls back.",
        HelpName = "version",
    };

    public static Command Create()
    {
        var command = new Command("models", "List model versions; promote or roll back.") { CommonOptions.Component, Promote, CommonOptions.Json };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        using var fleet = StorageOptions.Open(parsed);
        var component = fleet.ComponentNamedIn(parsed);
        if (parsed.GetValue(Promote) is { } version)
        {
            var promoted = Terminal.WithProgress(progress =>
            {
                var serving = fleet.Store.Promote(version);
                fleet.Pipeline.CatchUp(fleet.Store.DataTime(), progress);
                return serving;
            });
            Terminal.Notice($"{promoted.Component} is now scored by {promoted.Model}, version {version}.");
        }

        var models = fleet.Store.Database.Read(
            session => session.ModelVersions(component).ConvertAll(model => Listed.Of(model, session.BacktestJson(model.Version)!)));
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { Models = models });
        else
            Print(models);
    }

    private static void Print(List<Listed> models)
    {
        if (models.Count == 0)
        {
            Terminal.WriteLine("No models yet. Run `survival refit`.");
            return;
        }

        var table = new TextTable("Version>", "Component", "Model", "Fitted (UTC)", "Data until", "Cost rate>", "Saving>", "Status");
        foreach (var model in models)
        {
            table.Add(
                $"{model.Version}", model.Component, model.Model, Words.Time(model.CreatedAt), Words.Time(model.DataUntil),
                Words.Number(model.CostRate),
                Words.Percent(model.Saving),
                model.Serving ? "serving" : model.HeldBecause is { } reason ? $"waits for --promote {model.Version}. {reason}" : "");
        }

        table.Write();
    }

    private sealed record Listed(
        int Version, string Component, string Model, bool Serving, DateTimeOffset CreatedAt, DateTimeOffset DataUntil, DateTimeOffset? PromotedAt,
        string? HeldBecause, double? CostRate, double? Saving)
    {
        public static Listed Of(ModelVersion stored, string backtestJson)
        {
            var result = JsonNode.Parse(backtestJson)?["models"]?.AsArray().FirstOrDefault(entry => (string?)entry?["model"] == stored.Model);
            return new Listed(
                stored.Version, stored.Component, stored.Model, stored.Serving, stored.CreatedAt, stored.DataUntil, stored.PromotedAt,
                stored.HeldBecause,
                (double?)result?["costRate"], (double?)result?["saving"]);
        }
    }
}
