using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create() => new("status", "List running lives, most urgent first.");
}
