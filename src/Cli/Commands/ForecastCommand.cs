using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class ForecastCommand
{
    public static Command Create() => new("forecast", "Show the spare parts that will be needed.");
}
