using Survival.Cli.Output;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Cli.Commands.Import;

/// <summary>What an import did, for people.</summary>
internal static class ImportReport
{
    private const int ReasonsShown = 10;

    public static void Write(Tally tally, bool isDryRun)
    {
        var dropped = tally.DroppedValues > 0 ? $" {Words.Count(tally.DroppedValues, "value")} set aside from rows that were kept." : "";
        Terminal.WriteLine($"{tally.Accepted:N0} accepted, {tally.Repeated:N0} repeated, {tally.Rejected:N0} rejected.{dropped}");
        foreach (var (file, line, reason) in tally.Reasons.Take(ReasonsShown))
            Terminal.WriteLine(file is null ? $"  {reason}" : line is null ? $"  {file}: {reason}" : $"  {file}, line {line}: {reason}");
        if (tally.Rejected + tally.DroppedValues > ReasonsShown && !isDryRun)
            Terminal.WriteLine("  `survival rejected` lists them all.");
    }
}
