using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class InitCommand
{
    public static Command Create() => new("init", "Draft a fleet file from your own data.");
}
