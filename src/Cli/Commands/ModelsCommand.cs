using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create() => new("models", "List model versions; promote or roll back.");
}
