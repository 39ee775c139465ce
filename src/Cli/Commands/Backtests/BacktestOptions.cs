using System.CommandLine;
using Survival.Models;
using Survival.Refit;

namespace Survival.Cli.Commands.Backtests;

/// <summary>The flags that <c>refit</c> and <c>backtest</c> share.</summary>
internal static class BacktestOptions
{
    private static readonly Option<string> Model = new("--model")
    {
        Description = "Fit only this model. [default: the fleet file's, else auto]",
        HelpName = string.Join('|', ModelKinds.Names),
    };

    private static readonly Option<int> Folds = new("--folds")
    {
        Description = "How many parts the assets are split into. Their own number leaves one out at a time.",
        DefaultValueFactory = _ => new RefitOptions().Folds,
    };

    /// <param name="run">Given the open fleet, the options and the time to take as now. It returns the exit code.</param>
    public static Command Create(string name, string description, Func<ParseResult, OpenFleet, RefitOptions, DateTimeOffset, int> run)
    {
        var command = new Command(name, description)
        {
            CommonOptions.Component, Model, Folds, CommonOptions.Seed, CommonOptions.AsOf, CommonOptions.Html, CommonOptions.Json,
        };
        command.WithStorage().SetAction(parsed =>
        {
            var options = Read(parsed);
            using var fleet = StorageOptions.Open(parsed);
            return run(parsed, fleet, options, parsed.GetValue(CommonOptions.AsOf) ?? fleet.Store.DataTime());
        });
        return command;
    }

    private static RefitOptions Read(ParseResult parsed)
    {
        var options = new RefitOptions { Model = parsed.GetValue(Model), Folds = parsed.GetValue(Folds), Seed = parsed.GetValue(CommonOptions.Seed) };
        if (options.Model is { } model && !ModelKinds.Names.Contains(model))
            throw new UsageException($"--model must be one of {string.Join(", ", ModelKinds.Names)}, not '{model}'.");
        return options.Folds >= 2 ? options : throw new UsageException($"--folds must be at least 2, not {options.Folds}.");
    }
}
