using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class RefitCommand
{
    public static Command Create() => new("refit", "Fit the models, choose model and policy, promote and rescore.");
}
