using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create() => new("analyze", "Population statistics of a lifetimes table, or of the stored fleet.");
}
