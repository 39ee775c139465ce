using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create() => new("backtest", "Show what each policy would have cost. Stores nothing.");
}
