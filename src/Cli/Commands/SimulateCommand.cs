using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create() => new("simulate", "Write a simulated fleet as files.");
}
