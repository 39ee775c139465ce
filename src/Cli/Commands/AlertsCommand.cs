using System.CommandLine;

namespace Survival.Cli.Commands;

internal static class AlertsCommand
{
    public static Command Create() => new("alerts", "List alerts, newest first.");
}
