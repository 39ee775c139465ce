using System.CommandLine;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Simulator;

namespace Survival.Cli.Commands;

internal static class SimulateCommand
{
    private const int MostAssets = 100_000;
    private const int MostDays = 9000;

    // A fixed date, so that a seed gives the same files whenever it is run.
    private static readonly DateTimeOffset End = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly Option<string> Out = new("--out") { Description = "The folder for the files.", HelpName = "dir", Required = true };
    private static readonly Option<int> Assets = Count("--assets", "How many trucks.", new SimulationOptions().Assets, MostAssets);
    private static readonly Option<int> Days = Count("--days", "How many days of history.", 1095, MostDays);

    private static readonly Option<int> ReadingsPerDay =
        Count("--readings-per-day", "How often each truck reports.", new SimulationOptions().ReadingsPerDay, SimulationOptions.MostReadingsPerDay);

    public static Command Create()
    {
        var command = new Command("simulate", "Write a simulated fleet of haul trucks as files.")
        {
            Out, Assets, Days, ReadingsPerDay, CommonOptions.Seed, CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (folder, days) = (parsed.GetRequiredValue(Out), parsed.GetValue(Days));
        if (string.IsNullOrWhiteSpace(folder))
            throw new UsageException("--out needs the name of a folder.");
        var options = new SimulationOptions
        {
            Assets = parsed.GetValue(Assets),
            Seed = parsed.GetValue(CommonOptions.Seed),
            ReadingsPerDay = parsed.GetValue(ReadingsPerDay),
            Start = End.AddDays(-days),
        };
        var fleet = new SimulatedFleet(options);
        var files = Terminal.WithProgress(progress => SimulatedFiles.Write(fleet, days, folder, progress));
        var failures = fleet.Lives.Count(life => life.Failed);
        var next = $"survival import --fleet {Quoted(files.Fleet)} --telemetry {Quoted(files.Telemetry)} "
            + $"--maintenance {Quoted(files.Maintenance)} --assets {Quoted(files.Assets)}";
        if (parsed.GetValue(CommonOptions.Json))
        {
            var paths = new { files.Fleet, files.Telemetry, files.Maintenance, files.Assets };
            Terminal.WriteJson(new { options.Assets, days, from = options.Start, to = fleet.Now, files.Readings, files.WorkOrders, failures, files = paths, next });
            return;
        }

        Terminal.WriteLine($"Simulated {Words.Count(options.Assets, "haul truck")} for {Words.Count(days, "day")}, to {fleet.Now:yyyy-MM-dd}: "
            + $"{Words.Count(files.Readings, "reading")}, {Words.Count(files.WorkOrders, "work order")}, {Words.Count(failures, "failure")}.");
        Terminal.WriteLine($"\nNext:\n  {next}\n  survival refit");
    }

    private static Option<int> Count(string name, string description, int usual, int most)
    {
        var option = new Option<int>(name) { Description = description, HelpName = "n", DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out var count) && count >= 1 && count <= most))
                result.AddError($"{name} must be a whole number from 1 to {most:N0}, not '{token.Value}'.");
        });
        return option;
    }

    private static string Quoted(string path) => path.All(character => char.IsLetterOrDigit(character) || "/\\._-:".Contains(character)) ? path : $"\"{path}\"";
}
