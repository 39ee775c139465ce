using System.CommandLine;

namespace Survival.Cli;

/// <summary>Flags that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static readonly Option<bool> Json = new("--json") { Description = "Print one JSON document and nothing else." };

    public static readonly Option<string> Component = new("--component") { Description = "Only this component." };

    public static readonly Option<string> Asset = new("--asset") { Description = "Only this asset." };

    public static readonly Option<string> Fleet = new("--fleet") { Description = "The fleet file. It is stored for later commands.", HelpName = "file" };

    public static readonly Option<string> Html = new("--html") { Description = "Also write a self-contained report to this file.", HelpName = "file" };

    public static readonly Option<int> Seed = new("--seed") { Description = "The same seed gives the same result.", DefaultValueFactory = _ => 1 };
}
