using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class RejectedCommand
{
    public static Command Create() => new("rejected", "List rejected records with their reasons.");
}
