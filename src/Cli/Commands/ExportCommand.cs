using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create() => new("export", "Write lives, snapshots, alerts and models in open formats.");
}
