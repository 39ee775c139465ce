using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create() => new("serve", "Run the service.");
}
