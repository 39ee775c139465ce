using System.CommandLine;
using Survival.Cli.Commands.Backtests;
using Survival.Cli.Output;
using Survival.Pipeline.Refitting;
using Survival.Refit;

namespace Survival.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create() => BacktestOptions.Create("backtest", "Show what each model's policy would have cost. Stores nothing.", Run);

    private static int Run(ParseResult parsed, OpenFleet fleet, RefitOptions options, DateTimeOffset now)
    {
        var outcomes = Terminal.WithProgress(progress =>
            new RefitJob(fleet.Store).Backtest(fleet.ComponentNamedIn(parsed), options, now, progress, CancellationToken.None));
        return BacktestOutput.Write(parsed, outcomes, fleet.Store.RequireFleet(), now);
    }
}
