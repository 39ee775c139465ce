using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create() => new("demo", "Simulate years of a fleet, refit, then serve it live with time sped up.");
}
