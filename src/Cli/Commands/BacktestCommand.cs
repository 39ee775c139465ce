using System.CommandLine;
using Survival.Cli.Commands.Backtests;
using Survival.Cli.Output;
using Survival.Pipeline.Refitting;

namespace Survival.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create()
    {
        var command = BacktestOptions.Create("backtest", "Show what each model's policy would have cost. Stores nothing.");
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var options = BacktestOptions.Read(parsed);
        using var fleet = StorageOptions.Open(parsed);
        var now = parsed.GetValue(CommonOptions.AsOf) ?? fleet.Store.DataTime();
        var outcomes = Terminal.WithProgress(progress =>
            new RefitJob(fleet.Store).Backtest(fleet.ComponentNamedIn(parsed), options, now, progress, CancellationToken.None));
        return BacktestOutput.Write(parsed, outcomes, fleet.Store.RequireFleet(), now);
    }
}
