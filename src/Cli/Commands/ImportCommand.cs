using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create() => new("import", "Load files through the pipeline and score them.");
}
